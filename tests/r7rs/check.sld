;;; Assertions. A file of them prints each failure, and then how many checks it made.

(define-library (check)
  (export check check-near check-error check-message written finish)
  (import (scheme base) (scheme complex) (scheme write))
  (begin
    (define made 0)

    (define (judge form thunk acceptable? wanted)
      (let ((outcome (guard (condition (#t (vector 'raised condition))) (call-with-values thunk list))))
        (set! made (+ made 1))
        (unless (acceptable? outcome)
          (for-each display (list "FAILED " (written form) "\n  wanted " (written wanted)
                                  "\n  got    " (written outcome) "\n")))))

    (define (written value)
      (let ((port (open-output-string)))
        (write value port)
        (get-output-string port)))

    ;; The expected values are not evaluated.
    (define-syntax check
      (syntax-rules ()
        ((_ form value ...)
         (judge 'form (lambda () form) (lambda (outcome) (equal? outcome '(value ...))) '(value ...)))))

    (define (near? outcome number)
      (and (pair? outcome) (inexact? (car outcome))
           (<= (magnitude (- (car outcome) number)) (* 1e-9 (max 1 (magnitude number))))))

    (define-syntax check-near
      (syntax-rules ()
        ((_ form number) (judge 'form (lambda () form) (lambda (outcome) (near? outcome number)) number))))

    (define-syntax check-error
      (syntax-rules ()
        ((_ form) (check-error form error-object?))
        ((_ form kind?)
         (judge 'form (lambda () form)
                (lambda (outcome) (and (vector? outcome) (kind? (vector-ref outcome 1))))
                'kind?))))

    (define-syntax check-message
      (syntax-rules ()
        ((_ form message) (check (guard (error (#t (error-object-message error))) form) message))))

    (define (finish)
      (display made)
      (display " checks\n"))))
