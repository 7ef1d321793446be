;;; Vectors: SRFI 133.

(define-library (consh vectors)
  (export make-vector vector vector-unfold vector-unfold-right vector-copy vector-reverse-copy vector-append
          vector-concatenate vector-append-subvectors vector? vector-empty? vector= vector-ref vector-length
          vector-fold vector-fold-right vector-map vector-map! vector-for-each vector-count vector-cumulate
          vector-index vector-index-right vector-skip vector-skip-right vector-binary-search
          vector-any vector-every vector-partition
          vector-set! vector-swap! vector-fill! vector-reverse! vector-copy! vector-reverse-copy!
          vector-unfold! vector-unfold-right!
          vector->list reverse-vector->list list->vector reverse-list->vector vector->string string->vector)
  (import (scheme base) (consh))
  (begin

    ;;; Making vectors

    (define (unfold-from! procedure target index stop step seeds)
      (if (= index stop)
          target
          (receive (element . seeds) (apply procedure index seeds)
            (vector-set! target index element)
            (unfold-from! procedure target (+ index step) stop step seeds))))

    (define (vector-unfold procedure length . seeds)
      "A vector of LENGTH elements. (PROCEDURE index seed ...) gives each, and the next seeds."
      (unfold-from! procedure (make-vector length) 0 length 1 seeds))

    (define (vector-unfold-right procedure length . seeds)
      "Like vector-unfold, from the last index to the first."
      (unfold-from! procedure (make-vector length) (- length 1) -1 -1 seeds))

    (define (check-range vector start end)
      (unless (and (exact-integer? start) (exact-integer? end) (<= 0 start end (vector-length vector)))
        (%expected "a start and an end within the vector" (list start end))))

    (define (vector-unfold! procedure vector start end . seeds)
      "Like vector-unfold, but it fills VECTOR from START up to END."
      (check-range vector start end)
      (unfold-from! procedure vector start end 1 seeds)
      (void))

    (define (vector-unfold-right! procedure vector start end . seeds)
      "Like vector-unfold!, from the last index to the first."
      (check-range vector start end)
      (unfold-from! procedure vector (- end 1) (- start 1) -1 seeds)
      (void))

    (define (reverse-vector->list vector . range)
      "(reverse-vector->list vector [start [end]])\nA list of the elements of VECTOR, last first."
      (%let-optional range ((start 0) (end (vector-length vector)))
        (reverse (vector->list vector start end))))

    (define (reverse-list->vector items)
      "A vector of the elements of the list ITEMS, last first."
      (list->vector (reverse items)))

    (define (vector-reverse-copy vector . range)
      "(vector-reverse-copy vector [start [end]])\nA new vector of the elements of VECTOR, last first."
      (list->vector (apply reverse-vector->list vector range)))

    (define (vector-concatenate vectors)
      "A new vector of the elements of each vector in the list VECTORS."
      (list->vector (append-map vector->list vectors)))

    (define (vector-append-subvectors . parts)
      "(vector-append-subvectors vector start end ...)\nA new vector of the given part of each vector."
      (unless (zero? (remainder (length parts) 3))
        (%expected "a start and an end after each vector" parts))
      (vector-concatenate
       (unfold null? (lambda (rest) (apply vector-copy (take rest 3))) (cut drop <> 3) parts)))

    ;;; Going through vectors

    (define (vector-empty? vector)
      "Whether VECTOR has no elements."
      (zero? (vector-length vector)))

    (define (vector= same? . vectors)
      "Whether each of VECTORS is as long as the next, with elements that are SAME?."
      (or (null? vectors)
          (every (lambda (a b) (and (= (vector-length a) (vector-length b)) (vector-every same? a b) #t))
                 vectors (cdr vectors))))

    (define (shortest vector more)
      (if (null? more) (vector-length vector) (apply min (vector-length vector) (map vector-length more))))

    ;; Call PROCEDURE with the leading arguments, and then the element of each vector at INDEX.
    (define-syntax call-at
      (syntax-rules ()
        ((_ index (procedure leading ...) vector more)
         (if (null? more)
             (procedure leading ... (vector-ref vector index))
             (apply procedure leading ... (vector-ref vector index) (map (cut vector-ref <> index) more))))))

    (define (fold-from combine result vector more index stop step)
      (if (= index stop)
          result
          (fold-from combine (call-at index (combine result) vector more) vector more (+ index step) stop step)))

    (define (vector-fold combine seed vector . more)
      "Call (COMBINE result element ...) from the first elements on. The first result is SEED."
      (fold-from combine seed vector more 0 (shortest vector more) 1))

    (define (vector-fold-right combine seed vector . more)
      "Call (COMBINE result element ...) from the last elements back. The first result is SEED."
      (fold-from combine seed vector more (- (shortest vector more) 1) -1 -1))

    (define (vector-map! procedure vector . more)
      "Like vector-map, but the results replace the elements of VECTOR."
      (do ((end (shortest vector more))
           (index 0 (+ index 1)))
          ((= index end))
        (vector-set! vector index (call-at index (procedure) vector more))))

    (define (vector-count accept? vector . more)
      "How many elements of the vectors satisfy ACCEPT?."
      (do ((end (shortest vector more))
           (index 0 (+ index 1))
           (total 0 (if (call-at index (accept?) vector more) (+ total 1) total)))
          ((= index end) total)))

    (define (vector-cumulate combine seed vector)
      "A vector of each result that vector-fold would pass through."
      (vector-unfold (lambda (index before)
                       (let ((result (combine before (vector-ref vector index))))
                         (values result result)))
                     (vector-length vector)
                     seed))

    (define (vector-partition accept? vector)
      "Two values: a new vector with the elements that satisfy ACCEPT? ahead of the others, and their number."
      (receive (accepted others) (partition accept? (vector->list vector))
        (values (list->vector (append accepted others)) (length accepted))))

    ;;; Searching

    ;; The first index on the way to STOP where the answer of ACCEPT? is WANTED.
    (define (search accept? wanted vector more index stop step)
      (cond ((= index stop) #f)
            ((eq? wanted (if (call-at index (accept?) vector more) #t #f)) index)
            (else (search accept? wanted vector more (+ index step) stop step))))

    (define (vector-index accept? vector . more)
      "The index of the first elements of the vectors that satisfy ACCEPT?, or #f."
      (search accept? #t vector more 0 (shortest vector more) 1))

    (define (vector-index-right accept? vector . more)
      "The index of the last elements of the vectors that satisfy ACCEPT?, or #f."
      (search accept? #t vector more (- (shortest vector more) 1) -1 -1))

    (define (vector-skip accept? vector . more)
      "The index of the first elements of the vectors that do not satisfy ACCEPT?, or #f."
      (search accept? #f vector more 0 (shortest vector more) 1))

    (define (vector-skip-right accept? vector . more)
      "The index of the last elements of the vectors that do not satisfy ACCEPT?, or #f."
      (search accept? #f vector more (- (shortest vector more) 1) -1 -1))

    (define (vector-binary-search vector value compare)
      "The index of VALUE in the sorted VECTOR, or #f. (COMPARE element value) is negative, zero or positive."
      (let narrow ((start 0) (end (vector-length vector)))
        (and (< start end)
             (let* ((middle (quotient (+ start end) 2))
                    (order (compare (vector-ref vector middle) value)))
               (cond ((zero? order) middle)
                     ((negative? order) (narrow (+ middle 1) end))
                     (else (narrow start middle)))))))

    ;; The last call is in tail position.
    (define-syntax test-elements
      (syntax-rules ()
        ((_ junction test vector more)
         (let ((last (- (shortest vector more) 1)))
           (let next ((index 0))
             (cond ((< index last) (junction (call-at index (test) vector more) (next (+ index 1))))
                   ((= index last) (call-at index (test) vector more))
                   (else (junction))))))))

    (define (vector-any test vector . more)
      "The first true result of TEST on the elements of the vectors, or #f."
      (test-elements or test vector more))

    (define (vector-every test vector . more)
      "#f if TEST gives that for any elements of the vectors, and otherwise its last result, or #t."
      (test-elements and test vector more))

    ;;; Changing vectors

    (define (vector-swap! vector one other)
      "Exchange the elements of VECTOR at the indexes ONE and OTHER."
      (let ((element (vector-ref vector one)))
        (vector-set! vector one (vector-ref vector other))
        (vector-set! vector other element)))

    (define (vector-reverse-copy! target at source . range)
      "(vector-reverse-copy! target at source [start [end]])
Copy the elements of SOURCE, last first, into TARGET at the index AT."
      (vector-copy! target at (apply vector-reverse-copy source range)))

    (define (vector-reverse! vector . range)
      "(vector-reverse! vector [start [end]])\nPut the elements of VECTOR in the opposite order."
      (%let-optional range ((start 0) (end (vector-length vector)))
        (vector-copy! vector start (vector-reverse-copy vector start end))))))
