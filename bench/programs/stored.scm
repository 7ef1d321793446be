;; The work of lists.scm, but each list is stored, and so must be made of pairs.
(define steps (make-vector 4))

(define (one-round size)
  (vector-set! steps 0 (iota size))
  (vector-set! steps 1 (map (lambda (n) (* n n)) (vector-ref steps 0)))
  (vector-set! steps 2 (filter even? (vector-ref steps 1)))
  (vector-set! steps 3 (reverse (vector-ref steps 2)))
  (fold + 0 (vector-ref steps 3)))

(display (do ((i 0 (+ i 1)) (total 0 (+ total (one-round 10000)))) ((= i 150) total)))
(newline)
