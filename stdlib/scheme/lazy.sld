;;; Promises. A promise holds a state, (done? . value-or-thunk), which a chain of delay-force
;;; comes to share, so that forcing the chain takes constant space.

(define-library (consh lazy)
  (export delay delay-force force make-promise promise?)
  (import (scheme base) (consh))
  (begin
    (define-record-type promise
      (promise-in state)
      promise-record?
      (state state-of set-state!))

    (define (promise? value)
      "Whether VALUE is a promise."
      (promise-record? value))

    (define (kept value) (promise-in (cons #t value)))

    (define (postponed thunk) (promise-in (cons #f thunk)))

    (define (make-promise value)
      "A promise that gives VALUE, or VALUE itself if it is a promise."
      (if (promise-record? value) value (kept value)))

    (define-syntax delay-force
      (syntax-rules ()
        "(delay-force expression)\nA promise to force the promise that EXPRESSION gives, as a tail call."
        ((_ expression) (postponed (lambda () expression)))))

    (define-syntax delay
      (syntax-rules ()
        "(delay expression)\nA promise to evaluate EXPRESSION when it is first forced."
        ((_ expression) (delay-force (kept expression)))))

    (define (force promise)
      "The value of PROMISE, which is computed only once. Any other value is returned as it is."
      (cond ((not (promise-record? promise)) promise)
            ((car (state-of promise)) (cdr (state-of promise)))
            (else
             (let* ((next (make-promise ((cdr (state-of promise)))))
                    (state (state-of promise)))
               (unless (car state) ; The thunk may have forced this same promise.
                 (set-car! state (car (state-of next)))
                 (set-cdr! state (cdr (state-of next)))
                 (set-state! next state))
               (force promise)))))))
