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

    ;; Each key is computed once, and goes with its element as the car of a pair.
    (define (by-car less?)
      (lambda (a b) (less? (car a) (car b))))

    (define (sort-list items less? key)
      (let ((keys (if key (map key items) items)))
        (cond ((%sort-by-standard-order items keys less?))
              ((not (procedure? less?)) (%expected "a procedure" less?))
              (key (map cdr (merge-sort (map cons keys items) (by-car less?))))
              (else (merge-sort items less?)))))

    (define (sort sequence less? . key)
      "(sort sequence less? [key])
A new list, vector or string in the order LESS? of its elements, or of KEY of each. Equals keep their order."
      (if (and (procedure? sequence) (not (procedure? less?)))
          (apply sort less? sequence key)
          (%list->sequence (sort-list (%sequence->list sequence) less? (%optional key #f)) sequence)))

    (define (sort! sequence less? . key)
      "(sort! sequence less? [key])\nLike sort, but it rearranges SEQUENCE itself, and gives that."
      (%refill! (if (procedure? sequence) less? sequence) (apply sort sequence less? key)))

    (define (merge-by a b less? key)
      (define (keyed items) (map (lambda (item) (cons (key item) item)) items))
      (if key
          (map cdr (merge-lists (keyed a) (keyed b) (by-car less?)))
          (merge-lists a b less?)))

    (define (merge a b less? . key)
      "(merge a b less? [key])\nThe elements of the sorted lists A and B, in one sorted list."
      (if (procedure? a)
          (merge-by b less? a (%optional key #f))
          (merge-by a b less? (%optional key #f))))

    (define (sorted? sequence less? . key)
      "(sorted? sequence less? [key])\nWhether no element of SEQUENCE is LESS? than the one before it."
      (if (and (procedure? sequence) (not (procedure? less?)))
          (apply sorted? less? sequence key)
          (let ((items (%sequence->list sequence))
                (key-of (or (%optional key #f) values)))
            (or (null? items)
                (null? (cdr items))
                (let loop ((previous (key-of (car items))) (rest (cdr items)))
                  (or (null? rest)
                      (let ((current (key-of (car rest))))
                        (and (not (less? current previous)) (loop current (cdr rest))))))))))))
