;;; Replacing what a regular expression matches.

(define-library (consh replacing)
  (export regexp-replace regexp-replace-all)
  (import (scheme base) (consh))
  (begin
    (define (replacements replacement find-matches)
      (cond ((string? replacement) replacement)
            ((procedure? replacement) (map (lambda (groups) (apply replacement groups)) (find-matches)))
            (else (%expected "a string or a procedure" replacement))))

    (define (regexp-replace pattern string replacement)
      "STRING with REPLACEMENT for the first match of PATTERN. In a string, \\1 stands for the first group.
A procedure gets the match and each group, and gives a string."
      (define (first-match)
        (cond ((regexp-match pattern string) => list) (else '())))
      (%regexp-substitute pattern string (replacements replacement first-match) 1))

    (define (regexp-replace-all pattern string replacement)
      "Like regexp-replace, for every match."
      (define (all-matches) (regexp-match-all pattern string))
      (%regexp-substitute pattern string (replacements replacement all-matches) 0))))
