;;; The everyday folds and maps of SRFI 1.

(define-library (consh folding)
  (export fold fold-left fold-right reduce reduce-right append-map filter-map count zip list-tabulate
          (rename append-map append-map!))
  (import (scheme base) (consh))
  (begin
    (define (fold combine seed items . more)
      "Call (COMBINE element ... result) from the first elements on. The first result is SEED."
      (if (null? more)
          (let loop ((rest items) (result seed))
            (if (null? rest) result (loop (cdr rest) (combine (car rest) result))))
          (let loop ((lists (cons items more)) (result seed))
            (let ((arguments (%cars lists result)))
              (if arguments (loop (%cdrs lists) (apply combine arguments)) result)))))

    (define (fold-left combine seed items . more)
      "Call (COMBINE result element ...) from the first elements on. The first result is SEED."
      (if (null? more)
          (let loop ((rest items) (result seed))
            (if (pair? rest)
                (loop (cdr rest) (combine result (car rest)))
                (fold combine result rest))) ; That gives the result, or refuses what is not a list.
          (fold (lambda (row result) (apply combine result row)) seed (apply zip items more))))

    (define (fold-right combine seed items . more)
      "Call (COMBINE element ... result) from the last elements back. The first result is SEED."
      (if (null? more)
          (fold combine seed (reverse items))
          (fold (lambda (row result) (apply combine (append row (list result))))
                seed
                (reverse (apply zip items more)))))

    (define (reduce combine default items)
      "Like fold, with the first element of ITEMS as the seed. If there is none, it gives DEFAULT."
      (if (null? items) default (fold combine (car items) (cdr items))))

    (define (reduce-right combine default items)
      "Like fold-right, with the last element of ITEMS as the seed. If there is none, it gives DEFAULT."
      (reduce combine default (reverse items)))

    (define (append-map procedure items . more)
      "Like map, but PROCEDURE gives lists, which are appended."
      (concatenate (apply map procedure items more)))

    (define (filter-map procedure items . more)
      "Like map, without the results that are #f."
      (let loop ((rest (apply map procedure items more)) (kept '()))
        (cond ((null? rest) (reverse kept))
              ((car rest) (loop (cdr rest) (cons (car rest) kept)))
              (else (loop (cdr rest) kept)))))

    (define (count accept? items . more)
      "How many elements of the lists satisfy ACCEPT?."
      (if (null? more)
          (do ((rest items (cdr rest))
               (total 0 (if (accept? (car rest)) (+ total 1) total)))
              ((null? rest) total))
          (count (lambda (row) (apply accept? row)) (apply zip items more))))

    (define (zip items . more)
      "A list of the first elements of the lists, then one of the second, and so on."
      (apply map list items more))

    (define (list-tabulate length procedure)
      "A list of the results of PROCEDURE on each integer from 0 up to LENGTH."
      (map procedure (iota length)))))
