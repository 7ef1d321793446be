(define (interval low high)
  (if (> low high) '() (cons low (interval (+ low 1) high))))

(define (without-multiples divisor numbers)
  (cond ((null? numbers) '())
        ((= (remainder (car numbers) divisor) 0) (without-multiples divisor (cdr numbers)))
        (else (cons (car numbers) (without-multiples divisor (cdr numbers))))))

(define (sieve numbers)
  (if (null? numbers)
      '()
      (cons (car numbers) (sieve (without-multiples (car numbers) (cdr numbers))))))

(display (do ((i 0 (+ i 1)) (total 0 (+ total (length (sieve (interval 2 900)))))) ((= i 100) total)))
(newline)
