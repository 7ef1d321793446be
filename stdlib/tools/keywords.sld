;;; Optional arguments that go by #:keywords.

(define-library (consh keywords)
  (export %let-keywords)
  (import (scheme base) (consh))
  (begin
    (define (%keyword-alist arguments known)
      (cond ((null? arguments) '())
            ((not (memq (car arguments) known))
             (%expected (string-join (map (cut format #f "~s" <>) known) " or ") (car arguments)))
            ((null? (cdr arguments)) (%expected "a value after the keyword" (car arguments)))
            (else (alist-cons (car arguments) (cadr arguments) (%keyword-alist (cddr arguments) known)))))

    (define-syntax %let-keywords
      (syntax-rules ()
        "(%let-keywords arguments ((name keyword default) ...) body ...)
Bind each name in turn to what follows its keyword in the list ARGUMENTS, or else to its default."
        ((_ arguments ((name keyword default) ...) body ...)
         (let* ((given (%keyword-alist arguments '(keyword ...)))
                (name (cond ((assq keyword given) => cdr) (else default))) ...)
           body ...))))))
