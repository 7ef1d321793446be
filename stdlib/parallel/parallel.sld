;;; Many jobs at once.
(define-library (consh parallel)
  (export sh-parallel)
  (import (scheme base) (consh))
  (begin

    (define (job-list jobs)
      (let ((items (if (vector? jobs) (vector->list jobs) jobs)))
        (unless (and (list? items) (every sh-job? items))
          (error "sh-parallel: expected a list of jobs, got" jobs))
        items))

    (define (limit-of optional)
      (cond ((null? optional) (%cores))
            ((pair? (cdr optional)) (error "sh-parallel: too many arguments:" (cadr optional)))
            ((and (exact-integer? (car optional)) (positive? (car optional))) (car optional))
            (else (error "sh-parallel: expected a limit of 1 or more, got" (car optional)))))

    (define (failed? worker)
      (let ((status (%worker-status worker)))
        (and status (not (ok? status)))))

    (define (progress done failures total)
      (string-append (number->string done) "/" (number->string total) " done"
                     (if (zero? failures) "" (string-append ", " (number->string failures) " failed"))))

    (define (sh-parallel jobs . limit)
      "(sh-parallel jobs [limit])
Run a list of JOBS, at most LIMIT at once (default: the cores), and give the list of their statuses. Each job's
output is printed whole, in the order of the list. Under set -e, a failure lets no further job start, and is
raised once those that are running have ended."
      (let* ((waiting (job-list jobs))
             (limit (limit-of limit))
             (total (length waiting))
             (workers (make-vector total #f))
             (show (%progress-line))
             (running '())
             (started 0) (printed 0) (failures 0)
             (first-failure #f))

        (define (collect!)
          (let-values (((ended others) (partition %worker-status running)))
            (set! running others)
            (set! failures (+ failures (count failed? ended)))
            (when (and (not first-failure) (%stops-at-failure?))
              (set! first-failure (find failed? (reverse ended))))))

        (define (start-more!)
          (collect!)
          (when (and (pair? waiting) (not first-failure) (< (length running) limit))
            (let ((worker (%make-worker (car waiting))))
              (vector-set! workers started worker)
              (set! running (cons worker running))
              (set! waiting (cdr waiting))
              (set! started (+ started 1))
              (%worker-start! worker))
            (start-more!)))

        (define (print-ended!)
          (when (and (< printed started) (%worker-status (vector-ref workers printed)))
            (show "")
            (set! printed (+ printed 1))
            (%worker-print! (vector-ref workers (- printed 1)))
            (print-ended!)))

        (dynamic-wind
         (lambda () #f)
         (lambda ()
           (let next ()
             (start-more!)
             (print-ended!)
             (unless (null? running)
               (show (progress (- started (length running)) failures total))
               (%workers-wait running)
               (next))))
         (lambda ()
           (show "")
           (%workers-end! running)
           (print-ended!)))

        (when first-failure (raise (%worker-failure first-failure)))
        (%answer-for-all (map %worker-status (vector->list workers)))))))
