;;; Searching lists, from SRFI 1.

(define-library (consh searching)
  (export find find-tail any every list-index take-while drop-while span break
          (rename take-while take-while!) (rename span span!) (rename break break!))
  (import (scheme base) (consh))
  (begin
    (define (find-tail accept? items)
      "The first tail of ITEMS whose first element satisfies ACCEPT?, or #f."
      (cond ((null? items) #f)
            ((accept? (car items)) items)
            (else (find-tail accept? (cdr items)))))

    (define (find accept? items)
      "The first element of ITEMS that satisfies ACCEPT?, or #f."
      (let ((tail (find-tail accept? items)))
        (and tail (car tail))))

    ;; Both any and every make their last call in tail position.
    (define-syntax test-elements
      (syntax-rules ()
        ((_ junction test items more)
         (if (null? more)
             (if (null? items)
                 (junction)
                 (let loop ((item (car items)) (rest (cdr items)))
                   (if (null? rest)
                       (test item)
                       (junction (test item) (loop (car rest) (cdr rest))))))
             (let loop ((heads (%cars (cons items more))) (lists (cons items more)))
               (if heads
                   (let* ((tails (%cdrs lists)) (next (%cars tails)))
                     (if next
                         (junction (apply test heads) (loop next tails))
                         (apply test heads)))
                   (junction)))))))

    (define (any test items . more)
      "The first true result of TEST on the elements of the lists, or #f."
      (test-elements or test items more))

    (define (every test items . more)
      "#f if TEST gives that for any elements of the lists, and otherwise its last result, or #t."
      (test-elements and test items more))

    (define (list-index accept? items . more)
      "The index of the first elements of the lists that satisfy ACCEPT?, or #f."
      (let loop ((lists (cons items more)) (index 0))
        (let ((heads (%cars lists)))
          (and heads
               (if (apply accept? heads) index (loop (%cdrs lists) (+ index 1)))))))

    (define (span accept? items)
      "Two values: the elements that ITEMS starts with that satisfy ACCEPT?, and the rest."
      (let loop ((rest items) (taken '()))
        (if (and (not (null? rest)) (accept? (car rest)))
            (loop (cdr rest) (cons (car rest) taken))
            (values (reverse taken) rest))))

    (define (break accept? items)
      "Two values: the elements of ITEMS before the first that satisfies ACCEPT?, and the rest."
      (span (lambda (item) (not (accept? item))) items))

    (define (take-while accept? items)
      "The elements that ITEMS starts with that satisfy ACCEPT?."
      (let-values (((taken rest) (span accept? items)))
        taken))

    (define (drop-while accept? items)
      "ITEMS from the first element that does not satisfy ACCEPT?."
      (or (find-tail (lambda (item) (not (accept? item))) items) '()))))
