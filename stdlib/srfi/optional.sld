;;; Optional arguments, of which the SRFIs have many.

(define-library (consh optional)
  (export %let-optional)
  (import (scheme base) (only (consh) %optional))
  (begin
    (define-syntax %let-optional
      (syntax-rules ()
        "(%let-optional rest ((name default) ...) body ...)
Bind the names to the arguments in the list REST, or to their defaults. To have more arguments is an error."
        ((_ rest ((name default)) body ...)
         (let ((name (if (null? rest) default (%optional rest #f)))) body ...))
        ((_ rest ((name default) more ...) body ...)
         (let ((name (if (null? rest) default (car rest)))
               (others (if (null? rest) rest (cdr rest))))
           (%let-optional others (more ...) body ...)))))))
