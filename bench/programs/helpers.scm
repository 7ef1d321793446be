;; The work of lists.scm, with each step in a procedure of its own.
(define (squares numbers) (map (lambda (n) (* n n)) numbers))
(define (evens numbers) (filter even? numbers))
(define (sum numbers) (fold + 0 numbers))

(define (one-round size)
  (sum (reverse (evens (squares (iota size))))))

(display (do ((i 0 (+ i 1)) (total 0 (+ total (one-round 10000)))) ((= i 150) total)))
(newline)
