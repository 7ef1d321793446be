;;; What the commands of a structured pipeline have in common: options, operands and usage messages.
(define-library (consh data stage)
  (export %define-stage)
  (import (scheme base) (consh))
  (begin

    (define (option? word)
      (and (string? word) (> (string-length word) 1) (char=? (string-ref word 0) #\-)))

    ;; "-la" is "-l" and "-a", and "--name=value" is "--name" and "value".
    (define (spelled-out word)
      (cond ((not (string-prefix? "--" word))
             (map (lambda (letter) (string #\- letter)) (cdr (string->list word))))
            ((string-index word #\=)
             => (lambda (at) (list (substring word 0 at) (string-copy word (+ at 1)))))
            (else (list word))))

    ;; Gives an association list of the options, and the operands. In `known`, "=" follows those with a value.
    (define (split-options words known fail)
      (let next ((words words) (options '()) (operands '()))
        (cond ((null? words) (values (reverse options) (reverse operands)))
              ((equal? (car words) "--") (values (reverse options) (append-reverse operands (cdr words))))
              ((not (option? (car words))) (next (cdr words) options (cons (car words) operands)))
              (else
               (let* ((words (append (spelled-out (car words)) (cdr words)))
                      (name (car words)))
                 (cond ((member name known) (next (cdr words) (alist-cons name #t options) operands))
                       ((not (member (string-append name "=") known))
                        (fail (string-append "unknown option " name)))
                       ((null? (cdr words)) (fail (string-append name " needs a value")))
                       (else (next (cddr words) (alist-cons name (cadr words) options) operands))))))))

    (define (%perform name help known arguments body)
      (define (fail problem) (%misused problem help))
      (%run-stage
       (symbol->string name)
       (lambda ()
         (let ((words (%stage-words arguments)))
           (cond ((equal? words '("--help")) (write-string help) (newline))
                 (known (let-values (((options operands) (split-options words known fail)))
                          (body options operands fail)))
                 (else (body '() words fail)))))))

    (define-syntax %define-stage
      (syntax-rules ()
        "(%define-stage (name options operands fail) [#:values] known help body ...)
Define a command of a structured pipeline. KNOWN lists its options, or is #f if every word is an operand."
        ((_ (name . formals) #:values known help body ...)
         (define-command (name . arguments) #:values help
           (%perform 'name help known arguments (lambda formals body ...))))
        ((_ (name . formals) known help body ...)
         (define-command (name . arguments) help
           (%perform 'name help known arguments (lambda formals body ...))))))))
