;;; zoxide remembers the directories that you visit, and jumps to one by a part of its name.
(define-library (consh zoxide)
  (export)
  (import (scheme base) (scheme lazy) (consh))
  (begin

    (unless (sh-run/ok? {command -v zoxide > /dev/null})
      (error "(consh zoxide) needs the program zoxide, which is not on $PATH"))

    (sh-add-hook! 'change-directory
                  (lambda (directory) (sh-run/check {command zoxide add -- $directory})))

    (define (jump query)
      (let ((found (sh-run/string-rtrim-newlines query)))
        (and (ok? (sh-job-status query))
             (sh-run {cd -- $found}))))

    ;; The directory that we are in is never the one that is wanted. Old versions cannot leave it out.
    (define can-exclude
      (delay (sh-run/ok? {command zoxide query --help | command grep -q -e --exclude})))

    (define (exclusion)
      (if (force can-exclude) (list "--exclude" (sh-cwd)) '()))

    (define (is-for-cd? words)
      (or (null? words)
          (and (null? (cdr words))
               (or (string=? (car words) "-")
                   (sh-run/ok? {test -d (car words)})))))

    (define-command (z . words)
      "Go to the best match for WORDS among the directories that zoxide knows. Given a directory, act as cd."
      (if (is-for-cd? words)
          {cd -- $words}
          (jump {command zoxide query (exclusion) -- $words})))

    (define-command (zi . words)
      "Like z, but choose among the matches with fzf."
      (jump {command zoxide query --interactive -- $words}))))
