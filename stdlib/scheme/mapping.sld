;;; Calling a procedure on each element of lists.

(define-library (consh mapping)
  (export map for-each)
  (import (scheme base) (consh))
  (begin
    (define (map procedure items . more)
      "The results of PROCEDURE on the elements of the lists, first to last, until the shortest ends."
      (if (null? more)
          (let loop ((rest items) (results '()))
            (cond ((pair? rest) (loop (cdr rest) (cons (%used-as mapped (procedure (car rest))) results)))
                  ((null? rest) (%reverse-results results))
                  (else (%expected "a list" items))))
          (let loop ((lists (cons items more)) (results '()))
            (let ((heads (%cars lists)))
              (if heads
                  (loop (%cdrs lists) (cons (%used-as mapped (apply procedure heads)) results))
                  (reverse results))))))

    (define (for-each procedure items . more)
      "Call PROCEDURE on the elements of the lists, first to last, until the shortest ends."
      (if (null? more)
          (let loop ((rest items))
            (cond ((pair? rest) (procedure (car rest)) (loop (cdr rest)))
                  ((not (null? rest)) (%expected "a list" items))))
          (let loop ((lists (cons items more)))
            (let ((heads (%cars lists)))
              (when heads
                (apply procedure heads)
                (loop (%cdrs lists)))))))))
