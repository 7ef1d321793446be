;; The work of lists.scm, but each list crosses a call, and so must be made of pairs.
(define (squares numbers) (map (lambda (n) (* n n)) numbers))
(define (evens numbers) (filter even? numbers))
(define (sum numbers) (fold + 0 numbers))

(define (one-round size)
  (sum (reverse (evens (squares (iota size))))))

(display (do ((i 0 (+ i 1)) (total 0 (+ total (one-round 10000)))) ((= i 150) total)))
(newline)
