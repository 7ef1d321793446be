(define (count-sevens text)
  (do ((i 0 (+ i 1))
       (found 0 (if (char=? (string-ref text i) #\7) (+ found 1) found)))
      ((= i (string-length text)) found)))

(define (label n)
  (string-upcase (string-append "item-" (number->string n))))

(display (do ((n 0 (+ n 1)) (total 0 (+ total (count-sevens (label n))))) ((= n 200000) total)))
(newline)
