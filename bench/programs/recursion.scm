(define (ackermann m n)
  (cond ((= m 0) (+ n 1))
        ((= n 0) (ackermann (- m 1) 1))
        (else (ackermann (- m 1) (ackermann m (- n 1))))))

(define (sum-to n)
  (if (= n 0) 0 (+ n (sum-to (- n 1)))))

(display (do ((i 0 (+ i 1)) (total (ackermann 3 8) (+ total (sum-to 50000)))) ((= i 20) total)))
(newline)
