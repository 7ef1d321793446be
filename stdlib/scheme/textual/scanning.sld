;;; Looking for characters in a string. A TEST is a predicate, a character, or a string of characters.

(define-library (consh scanning)
  (export string-index string-index-right string-count string-filter string-any string-every
          string-trim string-trim-left string-trim-right
          (rename string-trim string-trim-both) (rename string-index-right string-rindex))
  (import (scheme base) (consh))
  (begin
    (define (predicate test)
      (cond ((procedure? test) test)
            ((char? test) (lambda (char) (eqv? char test)))
            ((string? test) (lambda (char) (string-contains? test char)))
            (else (%expected "a predicate, a character or a string" test))))

    ;; The first index on the way from INDEX to STOP whose character gives WANTED, or else STOP.
    (define (scan string accept? wanted index stop step)
      (if (or (= index stop) (eq? wanted (and (accept? (string-ref string index)) #t)))
          index
          (scan string accept? wanted (+ index step) stop step)))

    (define (bounds string range)
      (let ((start (if (null? range) 0 (car range)))
            (end (%optional (if (null? range) range (cdr range)) (string-length string))))
        (%check-range string start end)
        (values start end)))

    (define (string-index string test . range)
      "(string-index string test [start [end]])
The index of the first character that satisfies TEST, a predicate, a character or a string of them, or #f."
      (let-values (((start end) (bounds string range)))
        (if (char? test)
            (string-contains string test start end)
            (let ((index (scan string (predicate test) #t start end 1)))
              (and (< index end) index)))))

    (define (string-index-right string test . range)
      "(string-index-right string test [start [end]])\nLike string-index, but it finds the last."
      (let*-values (((start end) (bounds string range))
                    ((index) (scan string (predicate test) #t (- end 1) (- start 1) -1)))
        (and (>= index start) index)))

    (define (string-filter test string)
      "The characters of STRING that satisfy TEST: a predicate, a character or a string of them."
      (list->string (filter (predicate test) (string->list string))))

    (define (string-count string test)
      "How many characters of STRING satisfy TEST: a predicate, a character or a string of them."
      (string-length (string-filter test string)))

    (define (string-any test string)
      "Like any, on the characters of STRING."
      (any (predicate test) (string->list string)))

    (define (string-every test string)
      "Like every, on the characters of STRING."
      (every (predicate test) (string->list string)))

    (define (trim-by drop? string left? right?)
      (let* ((size (string-length string))
             (start (if left? (scan string drop? #f 0 size 1) 0))
             (end (if right? (+ (scan string drop? #f (- size 1) (- start 1) -1) 1) size)))
        (substring string start end)))

    (define (string-trim string . test)
      "(string-trim string [test])\nSTRING without the white space, or what satisfies TEST, at both ends."
      (or (%strip string test #t #t) (trim-by (car test) string #t #t)))

    (define (string-trim-left string . test)
      "(string-trim-left string [test])\nSTRING without the white space, or what satisfies TEST, at its start."
      (or (%strip string test #t #f) (trim-by (car test) string #t #f)))

    (define (string-trim-right string . test)
      "(string-trim-right string [test])\nSTRING without the white space, or what satisfies TEST, at its end."
      (or (%strip string test #f #t) (trim-by (car test) string #f #t)))))
