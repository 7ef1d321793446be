;;; The rarer iterations of SRFI 1: unfolding, and going by pairs instead of elements.

(define-library (consh unfolding)
  (export unfold unfold-right pair-fold pair-fold-right pair-for-each map! map-in-order list=)
  (import (scheme base) (consh))
  (begin
    (define (unfold stop? element next seed . tail)
      "(unfold stop? element next seed [tail])
A list of ELEMENT of SEED, of (NEXT SEED) and so on until STOP?. It ends in TAIL of the last seed."
      (let loop ((seed seed) (items '()))
        (if (stop? seed)
            (append-reverse items (if (null? tail) '() ((car tail) seed)))
            (let ((item (element seed)))
              (loop (next seed) (cons item items))))))

    (define (unfold-right stop? element next seed . tail)
      "(unfold-right stop? element next seed [tail])
Like unfold, but the list is built from its end, which is TAIL."
      (append-reverse (unfold stop? element next seed) (if (null? tail) '() (car tail))))

    (define (pair-fold combine seed items . more)
      "Like fold, but COMBINE gets the tails of the lists, and may change their cdrs."
      (let loop ((lists (cons items more)) (result seed))
        (if (%cars lists)
            (let ((tails (%cdrs lists)))
              (loop tails (apply combine (append lists (list result)))))
            result)))

    (define (pair-fold-right combine seed items . more)
      "Like fold-right, but COMBINE gets the tails of the lists."
      (let recur ((lists (cons items more)))
        (if (%cars lists)
            (apply combine (append lists (list (recur (%cdrs lists)))))
            seed)))

    (define (pair-for-each procedure items . more)
      "Like for-each, but PROCEDURE gets the tails of the lists, and may change their cdrs."
      (let loop ((lists (cons items more)))
        (when (%cars lists)
          (let ((tails (%cdrs lists)))
            (apply procedure lists)
            (loop tails)))))

    (define (map! procedure items . more)
      "Like map, but the results replace the elements of ITEMS."
      (pair-for-each (lambda (pair result) (set-car! pair (car result)))
                     items
                     (apply map procedure items more))
      items)

    (define (map-in-order procedure items . more)
      "The same as map, which always goes from first to last."
      (apply map procedure items more))

    (define (list= same? . lists)
      "Whether each of LISTS is as long as the next, with elements that are SAME?."
      (or (null? lists)
          (and (every (lambda (a b) (or (eq? a b) (and (= (length a) (length b)) (every same? a b))))
                      lists
                      (cdr lists))
               #t)))))
