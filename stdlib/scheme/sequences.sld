;;; Calling a procedure on each element of vectors and strings.

(define-library (consh sequences)
  (export vector-map vector-for-each string-map string-for-each)
  (import (scheme base) (consh))
  (begin
    (define (vector-map procedure vector . more)
      "A vector of the results of PROCEDURE on the elements of the vectors, until the shortest ends."
      ;; With the caller's use, map can tell if the vector is thrown away.
      (list->vector (%used-as (apply map procedure (vector->list vector) (map vector->list more)))))

    (define (vector-for-each procedure vector . more)
      "Call PROCEDURE on the elements of the vectors, first to last, until the shortest ends."
      (let ((end (apply min (vector-length vector) (map vector-length more))))
        (do ((index 0 (+ index 1)))
            ((= index end))
          (if (null? more)
              (procedure (vector-ref vector index))
              (apply procedure (map (lambda (each) (vector-ref each index)) (cons vector more)))))))

    (define (string-map procedure string . more)
      "A string of the results of PROCEDURE on the characters of the strings, until the shortest ends."
      (list->string (apply map procedure (string->list string) (map string->list more))))

    (define (string-for-each procedure string . more)
      "Call PROCEDURE on the characters of the strings, first to last, until the shortest ends."
      (apply for-each procedure (string->list string) (map string->list more)))))
