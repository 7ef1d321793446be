;;; Stable sorting, as in SRFI 95. Schemes differ on where LESS? goes, so it may also come first.

(define-library (consh sorting)
  (export sort sort! merge sorted?
          (rename sort list-sort) (rename sort vector-sort) (rename sort! vector-sort!) (rename merge merge!))
  (import (scheme base) (consh))
  (begin
    (define (merge-lists a b less?)
      (let loop ((a a) (b b) (merged '()))
        (cond ((null? a) (append-reverse merged b))
              ((null? b) (append-reverse merged a))
              ((less? (car b) (car a)) (loop a (cdr b) (cons (car b) merged)))
              (else (loop (cdr a) b (cons (car a) merged))))))

    (define (merge-sort items less?)
      (let sort-first ((count (length items)) (items items))
        (cond ((> count 2)
               (let* ((half (quotient count 2))
                      (front (sort-first half items)))
                 (merge-lists front (sort-first (- count half) (list-tail items half)) less?)))
              ((= count 0) '())
              ((= count 1) (cons (car items) '()))
              ((less? (cadr items) (car items)) (cons (cadr items) (cons (car items) '())))
              (else (cons (car items) (cons (cadr items) '()))))))

    (define (by key less?)
      (if key (lambda (a b) (less? (key a) (key b))) less?))

    (define (sort-list items less? key)
      (let ((keys (if key (map key items) items)))
        (cond ((%sort-by-standard-order items keys less?))
              ((not (procedure? less?)) (%expected "a procedure" less?))
              (key (map cdr (merge-sort (map cons keys items) (by car less?))))
              (else (merge-sort items less?)))))

    (define (sort sequence less? . key)
      "(sort sequence less? [key])
A new list or vector in the order LESS? of its elements, or of KEY of each. Equals keep their order."
      (if (and (procedure? sequence) (not (procedure? less?)))
          (apply sort less? sequence key)
          (let ((sorted (sort-list (%sequence->list sequence) less? (%optional key #f))))
            (if (vector? sequence) (list->vector sorted) sorted))))

    (define (sort! sequence less? . key)
      "(sort! sequence less? [key])\nLike sort, but it rearranges SEQUENCE itself, and gives that."
      (%refill! (if (procedure? sequence) less? sequence) (apply sort sequence less? key)))

    (define (merge a b less? . key)
      "(merge a b less? [key])\nThe elements of the sorted lists A and B, in one sorted list."
      (if (procedure? a)
          (merge-lists b less? (by (%optional key #f) a))
          (merge-lists a b (by (%optional key #f) less?))))

    (define (sorted? sequence less? . key)
      "(sorted? sequence less? [key])\nWhether no element of a list or vector is LESS? than the one before it."
      (if (and (procedure? sequence) (not (procedure? less?)))
          (apply sorted? less? sequence key)
          (let ((before? (by (%optional key #f) less?)))
            (let loop ((items (%sequence->list sequence)))
              (or (null? items)
                  (null? (cdr items))
                  (and (not (before? (cadr items) (car items)))
                       (loop (cdr items))))))))))
