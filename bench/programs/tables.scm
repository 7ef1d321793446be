(define (tally size)
  (let ((counts (make-hash-table)))
    (do ((n 0 (+ n 1))) ((= n size) counts)
      (let ((key (modulo (* n 7919) 50021)))
        (hash-table-set! counts key (+ 1 (hash-table-ref/default counts key 0)))))))

(display (hash-table-size (tally 1500000)))
(newline)
