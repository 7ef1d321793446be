;; Linked lists, made and taken apart by hand.
(define (build size)
  (let loop ((i 0) (items '()))
    (if (= i size) items (loop (+ i 1) (cons i items)))))

(define (each procedure items)
  (if (null? items) '() (cons (procedure (car items)) (each procedure (cdr items)))))

(define (sum items)
  (let loop ((rest items) (total 0))
    (if (null? rest) total (loop (cdr rest) (+ total (car rest))))))

(define (one-round size)
  (sum (each (lambda (n) (* n n)) (build size))))

(display (do ((i 0 (+ i 1)) (total 0 (+ total (one-round 900)))) ((= i 1000) total)))
(newline)
