(define-library (sizes human)
  (export size->string)
  (import (scheme base) (consh))
  (begin
    (define (size->string bytes)
      "A number of BYTES in the largest unit that it fills, such as \"1.5 KiB\"."
      (let next ((size bytes) (units '("B" "KiB" "MiB" "GiB" "TiB")))
        (cond ((and (>= size 1024) (pair? (cdr units))) (next (/ size 1024) (cdr units)))
              ((integer? size) (format "~a ~a" size (car units)))
              (else (format "~,1f ~a" size (car units))))))

    (define-command/options (human-size (sizes "BYTES ..." #:type 'integer))
      "Print each number of bytes in the largest unit that it fills."
      (sh-for size sizes {echo (size->string size)}))))
