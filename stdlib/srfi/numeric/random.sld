;;; Random numbers: SRFI 27. They are for sampling and games, and not for secrets.

(define-library (consh random)
  (export random-integer random-real (rename %default-twister default-random-source)
          make-random-source random-source?
          random-source-state-ref random-source-state-set! random-source-randomize!
          random-source-pseudo-randomize! random-source-make-integers random-source-make-reals)
  (import (scheme base) (consh))
  (begin
    (define (make-random-source)
      "A new source of random numbers. Each starts in the same state."
      (%make-twister))

    (define (random-source? value)
      "Whether VALUE is a source of random numbers."
      (%twister? value))

    (define (random-source-state-ref source)
      "The state of SOURCE, as data that can be written and read back."
      (%twister-state source))

    (define (random-source-state-set! source state)
      "Put SOURCE in a STATE that random-source-state-ref gave."
      (%twister-state source state)
      (void))

    (define (random-source-randomize! source)
      "Put SOURCE in a state that differs from run to run."
      (%twister-seed! source #f))

    (define (random-source-pseudo-randomize! source i j)
      "Put SOURCE in the state that the integers I and J stand for, which is the same in every run."
      (for-each (lambda (index) (unless (exact-integer? index) (%expected "an exact integer" index))) (list i j))
      (%twister-seed! source (string-append (number->string i) " " (number->string j))))

    (define (random-integer limit)
      "A random integer from 0 up to, but not including, LIMIT. It comes from default-random-source."
      (%twister-below %default-twister limit))

    (define (random-source-make-integers source)
      "A procedure like random-integer that draws from SOURCE."
      (define (random-integer limit) (%twister-below source limit))
      random-integer)

    (define float-steps (expt 2 53))

    ;; A numerator for STEPS that makes a fraction strictly between 0 and 1.
    (define (inner-step source steps)
      (+ 1 (%twister-below source (- steps 1))))

    (define (random-float source)
      (/ (inexact (inner-step source float-steps)) float-steps))

    (define (random-real)
      "A random inexact number strictly between 0 and 1. It comes from default-random-source."
      (random-float %default-twister))

    (define (random-source-make-reals source . spacing)
      "(random-source-make-reals source [unit])
A procedure like random-real that draws from SOURCE. Its results are at most UNIT apart, and exact if UNIT is."
      (%let-optional spacing ((unit 0.5))
        (unless (and (real? unit) (< 0 unit 1))
          (%expected "a unit between 0 and 1" unit))
        (let ((steps (ceiling (/ (exact unit)))))
          (define (fraction) (/ (inner-step source steps) steps))
          (define (finer-float)
            (let ((result (inexact (fraction))))
              (if (< 0 result 1) result (finer-float))))
          (cond ((exact? unit) fraction)
                ((> steps float-steps) finer-float)
                (else (lambda () (random-float source)))))))))
