(define texts (list "" "word" "a café in Zürich" (make-string 100 #\λ)))

(define (survives? text)
  (string=? text (utf8->string (string->utf8 text))))

(display (do ((i 0 (+ i 1)) (total 0 (+ total (count survives? texts)))) ((= i 100000) total)))
(newline)
