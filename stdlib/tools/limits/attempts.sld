;;; Time limits and retries. Both delay their operand, so that either can stand inside the other.

(define-library (consh attempts)
  (export sh-timeout sh-retry sh-timeout/proc sh-retry/proc)
  (import (scheme base) (consh))
  (begin
    (define-syntax delayed
      (syntax-rules ()
        ((_ (part . parts)) (lambda () (part . parts)))
        ((_ name) name)))

    (define (check who what is-good? value)
      (unless (is-good? value)
        (error (string-append who ": expected " what ", got") value)))

    (define (seconds? value) (and (real? value) (>= value 0)))

    ;; A job that runs WORK and what it leads to: a procedure may give a job, another procedure, or a value.
    (define (job-for who work)
      (define (perform work)
        (let ((value (%used-as dropped (sh-begin (if (procedure? work) (work) work)))))
          (if (procedure? value) (perform value) value)))
      (check who "a job or a procedure" (lambda (work) (or (procedure? work) (sh-job? work))) work)
      (sh-expr (lambda () (perform work))))

    (define (sh-timeout/proc seconds work . options)
      "(sh-timeout/proc seconds work [grace])
The procedure behind sh-timeout. WORK is a job, or a procedure of no arguments."
      (%let-optional options ((grace 2))
        (check "sh-timeout" "a number of seconds above 0" (lambda (n) (and (real? n) (> n 0))) seconds)
        (check "sh-timeout" "a number of seconds" seconds? grace)
        (sh-begin (%time-limited (job-for "sh-timeout" work) seconds grace))))

    (define-syntax sh-timeout
      (syntax-rules ()
        "(sh-timeout seconds job [grace])
Run JOB in a subshell with a time limit, and give its status, which is exit code 124 on a timeout.
Then the job and all that it has started get SIGTERM, and after GRACE seconds, by default 2, SIGKILL.
JOB may be any Lisp, such as a call of sh-retry."
        ((_ seconds job) (sh-timeout/proc seconds (delayed job)))
        ((_ seconds job grace) (sh-timeout/proc seconds (delayed job) grace))))

    (define (was-interrupted? status)
      (and (eq? (status->kind status) 'killed) (eq? (status->value status) 'sigint)))

    (define (sh-retry/proc times work . options)
      "(sh-retry/proc times work [delay [factor]])
The procedure behind sh-retry. WORK is a job, or a procedure of no arguments."
      (%let-optional options ((delay 0) (factor 2))
        (check "sh-retry" "a number of tries above 0" (lambda (n) (and (exact-integer? n) (> n 0))) times)
        (check "sh-retry" "a number of seconds" seconds? delay)
        (check "sh-retry" "a factor of 1 or more" (lambda (n) (and (real? n) (>= n 1))) factor)
        (let ((job (job-for "sh-retry" work)))
          (let try ((left times) (delay delay))
            (cond ((= left 1) (sh-begin job))
                  ((or (sh-run/here/ok? job) (was-interrupted? (sh-job-status job))) (%answer (sh-job-status job)))
                  (else (sleep delay)
                        (try (- left 1) (* delay factor))))))))

    (define-syntax sh-retry
      (syntax-rules ()
        "(sh-retry times job [delay [factor]])
Run JOB, such as an HTTP request by curl, until it succeeds, at most TIMES times. It gives the last status.
It sleeps DELAY seconds before the second try, and FACTOR times as long, by default 2, before each further one.
JOB may be any Lisp, such as a call of sh-timeout, and then #f is a failure too."
        ((_ times job) (sh-retry/proc times (delayed job)))
        ((_ times job delay) (sh-retry/proc times (delayed job) delay))
        ((_ times job delay factor) (sh-retry/proc times (delayed job) delay factor))))))
