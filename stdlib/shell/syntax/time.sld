;;; Timing an expression.

(define-library (consh time-expression)
  (export time)
  (import (scheme base) (consh))
  (begin

    (define-syntax time
      (syntax-rules ()
        "(time expression)
Give the values of EXPRESSION, and say on stderr how long it took. If it gives a job, that is run.
As a command, `time [-p] JOB` does the same for a pipeline or group. $TIMEFORMAT is as in bash."
        ((_ expression)
         (let ((stopwatch (%stopwatch)))
           (call-with-values (lambda () (%operand expression))
             (lambda results
               (%report-time stopwatch)
               (if (= (length results) 1) (%answer (car results)) (apply values results))))))))))
