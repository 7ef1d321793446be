;; A library with one of each thing that a library can give: a procedure, two macros and a command.
(define-library (tools attempts)
  (export retry/proc retry stage-by-stage)
  (import (scheme base) (consh))
  (begin
    (define (retry/proc tries attempt)
      "Call ATTEMPT until it gives true, at most TRIES times, and say whether it did."
      (let loop ((try 1))
        (cond ((attempt try) #t)
              ((< try tries) (loop (+ try 1)))
              (else #f))))

    (define-syntax retry
      (syntax-rules ()
        "(retry (name tries) job)
Run JOB until it succeeds, at most TRIES times. NAME counts the tries."
        ((_ (name tries) job) (retry/proc tries (lambda (name) (sh-run/ok? job))))))

    (define (show-output job)
      (let ((text (sh-job->string job))
            (count (length (sh-run/lines job))))
        {echo "$count from $text"}))

    ;; {a | b | c} is the list (sh-pipe A B C), so its beginnings are pipelines too.
    (define-syntax stage-by-stage
      (er-macro-transformer
        "(stage-by-stage {command | command ...})
Run each beginning of a pipeline, and print how many lines come out of it."
        (lambda (form rename compare)
          (let* ((job (cadr form))
                 (stages (if (and (pair? job) (compare (car job) (rename 'sh-pipe)))
                             (cdr job)
                             (error "stage-by-stage: expected a pipeline, got" (strip-syntax job)))))
            (cons (rename 'begin)
                  (map (lambda (index)
                         (list (rename 'show-output)
                               (if (= index 0)
                                   (car stages)
                                   (cons (car job) (take stages (+ index 1))))))
                       (filter (lambda (index) (pair? (list-ref stages index)))
                               (iota (length stages)))))))))

    (define-command (insist tries . words)
      "Run a command until it succeeds, at most TRIES times."
      (retry (try (string->number tries)) {command $words}))))
