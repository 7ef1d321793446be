;;; Time limits and retries. Both delay their operand, so that either can stand inside the other.

(define-library (consh attempts)
  (export sh-timeout sh-retry sh-timeout/proc sh-retry/proc)
  (import (scheme base) (consh))
  (begin
    ;; The operand comes twice, since one that is taken apart and put together again loses its place.
    (define-syntax delayed
      (syntax-rules ()
        ((_ (part . parts) form) (lambda () form))
        ((_ name form) form)))

    (define (refuse who what value)
      (error (string-append who ": expected " what ", got") value))

    ;; A number may still be text, as $1 is.
    (define (number-from who what is-good? value)
      (let ((number (if (string? value) (string->number value) value)))
        (if (and (real? number) (is-good? number)) number (refuse who what value))))

    (define (seconds-from who value)
      (number-from who "a number of seconds" (cut >= <> 0) value))

    ;; A job that runs WORK and what it leads to: a procedure may give a job, another procedure, or a value.
    (define (job-for who work)
      (define (perform work)
        (let ((value (%used-as dropped (sh-begin (if (procedure? work) (work) work)))))
          (if (procedure? value) (perform value) value)))
      (if (or (procedure? work) (sh-job? work))
          (sh-expr (lambda () (perform work)))
          (refuse who "a job or a procedure" work)))

    (define (sh-timeout/proc seconds work . options)
      "(sh-timeout/proc seconds work [grace])
The procedure behind sh-timeout. WORK is a job, or a procedure of no arguments."
      (%let-optional options ((grace 2))
        (sh-begin (%time-limited (job-for "sh-timeout" work)
                                 (number-from "sh-timeout" "a number of seconds above 0" positive? seconds)
                                 (seconds-from "sh-timeout" grace)))))

    (define-syntax sh-timeout
      (syntax-rules ()
        "(sh-timeout seconds job [grace])
Run JOB in a subshell with a time limit, and give its status, which is exit code 124 on a timeout.
Then the job and all that it has started get SIGTERM, and after GRACE seconds, by default 2, SIGKILL.
JOB may be any Lisp, such as a call of sh-retry."
        ((_ seconds job) (sh-timeout/proc seconds (delayed job job)))
        ((_ seconds job grace) (sh-timeout/proc seconds (delayed job job) grace))))

    (define (count? number) (and (integer? number) (positive? number)))

    (define (was-interrupted? status)
      (and (eq? (status->kind status) 'killed) (eq? (status->value status) 'sigint)))

    (define (sh-retry/proc times work . options)
      "(sh-retry/proc times work [delay [factor]])
The procedure behind sh-retry. WORK is a job, or a procedure of no arguments."
      (%let-optional options ((delay 0) (factor 2))
        (let ((job (job-for "sh-retry" work))
              (factor (number-from "sh-retry" "a factor of 1 or more" (cut >= <> 1) factor)))
          (let try ((left (number-from "sh-retry" "a number of tries above 0" count? times))
                    (delay (seconds-from "sh-retry" delay)))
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
        ((_ times job) (sh-retry/proc times (delayed job job)))
        ((_ times job delay) (sh-retry/proc times (delayed job job) delay))
        ((_ times job delay factor) (sh-retry/proc times (delayed job job) delay factor))))))
