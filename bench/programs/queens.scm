(define (safe? row distance placed)
  (or (null? placed)
      (and (not (= (car placed) row))
           (not (= (abs (- (car placed) row)) distance))
           (safe? row (+ distance 1) (cdr placed)))))

(define (solutions size column placed)
  (if (= column size)
      1
      (do ((row 0 (+ row 1))
           (total 0 (if (safe? row 1 placed)
                        (+ total (solutions size (+ column 1) (cons row placed)))
                        total)))
          ((= row size) total))))

(display (solutions 10 0 '()))
(newline)
