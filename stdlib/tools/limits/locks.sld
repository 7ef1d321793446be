;;; One at a time, by a lock on a file.

(define-library (consh locks)
  (export call-with-file-lock)
  (import (scheme base) (consh))
  (begin
    (define (call-with-file-lock path thunk . options)
      "(call-with-file-lock path thunk [#:shared #t] [#:timeout seconds] [#:busy thunk])
Call THUNK, or run it if it is a job, while holding the lock on PATH that flock(1) takes, and let go however the call ends.
The file is made if need be, and is left in place. Any number of #:shared locks can be held at once.
It waits for the lock for ever, or for #:timeout seconds, and then calls #:busy instead, or else it is an error.
With #:busy alone it does not wait."
      (unless (or (procedure? thunk) (sh-job? thunk)) (%expected "a procedure or a job" thunk))
      (%let-keywords options ((shared #:shared #f) (busy #:busy #f) (seconds #:timeout (and busy 0)))
        (unless (or (not seconds) (and (real? seconds) (>= seconds 0)))
          (%expected "a number of seconds" seconds))
        (unless (or (not busy) (procedure? busy))
          (%expected "a procedure after #:busy" busy))
        (let ((lock (%make-file-lock path shared)))
          (cond ((%file-lock-take! lock seconds)
                 (dynamic-wind (lambda () (%file-lock-take! lock #f))
                               (if (procedure? thunk) thunk (lambda () (sh-begin thunk)))
                               (lambda () (%file-lock-release! lock))))
                (busy (busy))
                (else (error "call-with-file-lock: another has the lock on" path))))))))
