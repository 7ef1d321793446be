;;; Lists as sets, from SRFI 1. SAME? always gets an element of the earlier list first.

(define-library (consh sets)
  (export delete-duplicates lset<= lset= lset-adjoin lset-union lset-intersection lset-difference
          lset-xor lset-diff+intersection
          (rename delete-duplicates delete-duplicates!) (rename lset-union lset-union!)
          (rename lset-intersection lset-intersection!) (rename lset-difference lset-difference!)
          (rename lset-xor lset-xor!) (rename lset-diff+intersection lset-diff+intersection!))
  (import (scheme base) (consh))
  (begin
    (define (flipped same?) (lambda (a b) (same? b a)))

    (define (subset? same? a b) (every (lambda (item) (member item b same?)) a))

    (define (in-any same? lists)
      (lambda (item) (any (lambda (items) (member item items same?)) lists)))

    (define (neighbours? related? lists)
      (or (null? lists) (and (every related? lists (cdr lists)) #t)))

    (define (delete-duplicates items . comparison)
      "(delete-duplicates items [same?])
ITEMS with only the first of those that are the same, by default equal?."
      (let ((same? (%optional comparison equal?)))
        (or (%distinct items same?)
            (reverse (apply lset-adjoin same? '() items)))))

    (define (lset<= same? . lists)
      "Whether each of LISTS has only elements that are in the next."
      (neighbours? (lambda (a b) (subset? same? a b)) lists))

    (define (lset= same? . lists)
      "Whether all LISTS have the same elements, in any order."
      (neighbours? (lambda (a b) (and (subset? same? a b) (subset? (flipped same?) b a))) lists))

    (define (lset-adjoin same? items . additions)
      "ITEMS with those of ADDITIONS that it lacks, in front."
      (fold (lambda (item set) (if (member item set (flipped same?)) set (cons item set))) items additions))

    (define (lset-union same? . lists)
      "The elements that are in any of LISTS."
      (fold (lambda (items set) (if (null? set) items (apply lset-adjoin same? set items))) '() lists))

    (define (lset-intersection same? items . lists)
      "The elements of ITEMS that are in all of LISTS."
      (filter (lambda (item) (every (lambda (other) (member item other same?)) lists)) items))

    (define (lset-difference same? items . lists)
      "The elements of ITEMS that are in none of LISTS."
      (remove (in-any same? lists) items))

    (define (lset-xor same? . lists)
      "The elements that are in an odd number of LISTS."
      (reduce (lambda (b a) (append (lset-difference same? a b) (lset-difference (flipped same?) b a)))
              '()
              lists))

    (define (lset-diff+intersection same? items . lists)
      "Two values: the elements of ITEMS that are in none of LISTS, and the others."
      (let-values (((shared own) (partition (in-any same? lists) items)))
        (values own shared)))))
