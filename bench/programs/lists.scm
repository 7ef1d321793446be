(define (one-round size)
  (fold + 0 (reverse (filter even? (map (lambda (n) (* n n)) (iota size))))))

(display (do ((i 0 (+ i 1)) (total 0 (+ total (one-round 10000)))) ((= i 150) total)))
(newline)
