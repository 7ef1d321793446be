;;; Comparators: SRFI 128, with the additions of SRFI 162.

(define-library (consh comparators)
  (export comparator? comparator-ordered? comparator-hashable? make-comparator
          make-pair-comparator make-list-comparator make-vector-comparator
          make-eq-comparator make-eqv-comparator make-equal-comparator
          boolean-hash char-hash char-ci-hash string-hash string-ci-hash symbol-hash number-hash
          hash-bound hash-salt make-default-comparator default-hash comparator-register-default!
          comparator-type-test-predicate comparator-equality-predicate comparator-ordering-predicate
          comparator-hash-function comparator-test-type comparator-check-type comparator-hash
          =? <? >? <=? >=? comparator-if<=>
          comparator-max comparator-min comparator-max-in-list comparator-min-in-list
          default-comparator boolean-comparator real-comparator char-comparator char-ci-comparator
          string-comparator string-ci-comparator pair-comparator list-comparator vector-comparator
          eq-comparator eqv-comparator equal-comparator)
  (import (scheme base) (scheme char) (scheme complex) (consh))
  (begin
    ;; The ordering and the hash may be #f.
    (define-record-type comparator (new-comparator type-test equality ordering hasher) is-comparator?
      (type-test type-test-of) (equality equality-of) (ordering ordering-of) (hasher hasher-of))

    (define (anything? value) #t)

    (define (make-comparator type-test equality ordering hasher)
      "A comparator of the four procedures. TYPE-TEST may be #t for any value, EQUALITY #t to derive it from
ORDERING, and ORDERING and HASHER #f if there is none."
      (define (checked part stand-in)
        (if (or (procedure? part) (eq? part stand-in))
            part
            (%expected (if stand-in "a procedure or #t" "a procedure or #f") part)))
      (when (and (eq? equality #t) (not ordering))
        (%expected "an ordering from which to derive the equality" ordering))
      (new-comparator (if (eq? (checked type-test #t) #t) anything? type-test)
                      (if (eq? (checked equality #t) #t)
                          (lambda (a b) (not (or (ordering a b) (ordering b a))))
                          equality)
                      (checked ordering #f)
                      (checked hasher #f)))

    (define (comparator? value) "Whether VALUE is a comparator." (is-comparator? value))
    (define (comparator-ordered? comparator) "Whether COMPARATOR has an ordering." (and (ordering-of comparator) #t))
    (define (comparator-hashable? comparator) "Whether COMPARATOR can hash." (and (hasher-of comparator) #t))

    (define (comparator-type-test-predicate comparator)
      "The procedure that tells which values COMPARATOR is for."
      (type-test-of comparator))

    (define (comparator-equality-predicate comparator)
      "The procedure that tells whether two values are the same to COMPARATOR."
      (equality-of comparator))

    (define (comparator-ordering-predicate comparator)
      "The procedure that tells whether one value comes before another to COMPARATOR."
      (or (ordering-of comparator) (lambda (a b) (error "this comparator has no ordering, for" a b))))

    (define (comparator-hash-function comparator)
      "The procedure that hashes a value for COMPARATOR."
      (or (hasher-of comparator) (lambda (value) (error "this comparator has no hash function, for" value))))

    (define (comparator-test-type comparator value)
      "Whether VALUE is of the type that COMPARATOR is for."
      ((type-test-of comparator) value))

    (define (comparator-check-type comparator value)
      "#t if VALUE is of the type that COMPARATOR is for, and otherwise an error."
      (if (comparator-test-type comparator value) #t (%expected "a value of the comparator's type" value)))

    (define (comparator-hash comparator value)
      "The hash of VALUE by COMPARATOR."
      ((comparator-hash-function comparator) value))

    ;;; Comparing

    (define (same? comparator a b) ((equality-of comparator) a b))
    (define (before? comparator a b) ((comparator-ordering-predicate comparator) a b))

    (define-syntax define-chain
      (syntax-rules ()
        ((_ (name comparator a b) help test)
         (define (name comparator a b . more)
           help
           (let next ((a a) (b b) (more more))
             (and test (or (null? more) (next b (car more) (cdr more)))))))))

    (define-chain (=? comparator a b) "Whether the values are all the same to COMPARATOR."
      (same? comparator a b))
    (define-chain (<? comparator a b) "Whether each value comes before the next to COMPARATOR."
      (before? comparator a b))
    (define-chain (>? comparator a b) "Whether each value comes after the next to COMPARATOR."
      (before? comparator b a))
    (define-chain (<=? comparator a b) "Whether each value is the same as the next to COMPARATOR, or before it."
      (or (same? comparator a b) (before? comparator a b)))
    (define-chain (>=? comparator a b) "Whether each value is the same as the next to COMPARATOR, or after it."
      (or (same? comparator a b) (before? comparator b a)))

    (define-syntax comparator-if<=>
      (syntax-rules ()
        "(comparator-if<=> [comparator] a b if-less if-same if-greater)
Evaluate one of the last three, as A is to B by COMPARATOR, or else by the default comparator."
        ((_ a b less same greater) (comparator-if<=> default-comparator a b less same greater))
        ((_ comparator a b less same greater)
         (let ((judge comparator) (one a) (other b))
           (cond ((same? judge one other) same)
                 ((before? judge one other) less)
                 (else greater))))))

    (define (comparator-max comparator value . more)
      "The last of the values in the order of COMPARATOR."
      (fold (lambda (other best) (if (before? comparator best other) other best)) value more))

    (define (comparator-min comparator value . more)
      "The first of the values in the order of COMPARATOR."
      (fold (lambda (other best) (if (before? comparator other best) other best)) value more))

    (define (comparator-max-in-list comparator items)
      "The last element of the list ITEMS in the order of COMPARATOR."
      (apply comparator-max comparator (car items) (cdr items)))

    (define (comparator-min-in-list comparator items)
      "The first element of the list ITEMS in the order of COMPARATOR."
      (apply comparator-min comparator (car items) (cdr items)))

    ;;; Hashing

    (define bound (expt 2 61))
    (define salt (string-hash "salt"))

    (define-syntax hash-bound
      (syntax-rules () "(hash-bound)\nThe integer that hash functions should stay below." ((_) bound)))

    (define-syntax hash-salt
      (syntax-rules () "(hash-salt)\nAn integer for hash functions to mix in. It differs from run to run." ((_) salt)))

    (define (mix earlier next) (modulo (+ (* earlier 1000003) next) bound))

    (define (boolean-hash boolean) "A hash of BOOLEAN." (if boolean 1 0))
    (define (char-hash char) "A hash of CHAR." (char->integer char))
    (define (char-ci-hash char) "A hash of CHAR, case aside." (char->integer (char-foldcase char)))
    (define (symbol-hash symbol) "A hash of SYMBOL." (string-hash (symbol->string symbol)))

    (define (number-hash number)
      "A hash that is the same for numbers that are =."
      (if (zero? (imag-part number))
          (hash-by-identity (real-part number))
          (mix (number-hash (real-part number)) (number-hash (imag-part number)))))

    ;;; Comparators of containers. Each has an ordering or a hash only if those of its elements do.

    (define (make-pair-comparator cars cdrs)
      "A comparator of pairs, which goes by the comparator CARS and then by CDRS."
      (new-comparator
       (lambda (value)
         (and (pair? value) (comparator-test-type cars (car value)) (comparator-test-type cdrs (cdr value))))
       (lambda (a b) (and (same? cars (car a) (car b)) (same? cdrs (cdr a) (cdr b))))
       (and (ordering-of cars) (ordering-of cdrs)
            (lambda (a b)
              (if (same? cars (car a) (car b)) (before? cdrs (cdr a) (cdr b)) (before? cars (car a) (car b)))))
       (and (hasher-of cars) (hasher-of cdrs)
            (lambda (pair) (mix (+ (comparator-hash cars (car pair)) 1) (comparator-hash cdrs (cdr pair)))))))

    (define (make-list-comparator elements type-test empty? head tail)
      "A comparator of the sequences that satisfy TYPE-TEST, in dictionary order by the comparator ELEMENTS.
EMPTY?, HEAD and TAIL are their null?, car and cdr."
      (define (all-of-type? items)
        (or (empty? items) (and (comparator-test-type elements (head items)) (all-of-type? (tail items)))))
      (define (equality a b)
        (if (or (empty? a) (empty? b))
            (and (empty? a) (empty? b) #t)
            (and (same? elements (head a) (head b)) (equality (tail a) (tail b)))))
      (define (ordering a b)
        (cond ((empty? b) #f)
              ((empty? a) #t)
              ((same? elements (head a) (head b)) (ordering (tail a) (tail b)))
              (else (before? elements (head a) (head b)))))
      (define (hasher items)
        (do ((items items (tail items))
             (code 1 (mix code (comparator-hash elements (head items)))))
            ((empty? items) code)))
      (new-comparator (lambda (value) (and (type-test value) (all-of-type? value)))
                      equality
                      (and (ordering-of elements) ordering)
                      (and (hasher-of elements) hasher)))

    (define (make-vector-comparator elements type-test size ref)
      "A comparator of the sequences that satisfy TYPE-TEST: shorter first, and then by the comparator ELEMENTS.
SIZE and REF are their vector-length and vector-ref."
      (define (items sequence) (list-tabulate (size sequence) (cut ref sequence <>)))
      (define lists (make-list-comparator elements list? null? car cdr))
      (new-comparator (lambda (value) (and (type-test value) (comparator-test-type lists (items value))))
                      (lambda (a b) (and (= (size a) (size b)) (same? lists (items a) (items b))))
                      (and (ordering-of elements)
                           (lambda (a b)
                             (if (= (size a) (size b)) (before? lists (items a) (items b)) (< (size a) (size b)))))
                      (and (hasher-of elements) (lambda (value) (comparator-hash lists (items value))))))

    ;;; The default comparator

    (define (default=? a b)
      (or (eqv? a b)
          (let ((kind (kind-of a)))
            (and (eq? kind (kind-of b)) (same? kind a b)))))

    (define (default<? a b)
      (let ((kind (kind-of a)) (other (kind-of b)))
        (if (eq? kind other)
            (before? kind a b)
            (and (memq other (memq kind kinds)) #t))))

    (define (default-hash value)
      "A hash that is the same for values that are the same to the default comparator."
      (comparator-hash (kind-of value) value))

    (define default-comparator (new-comparator anything? default=? default<? default-hash))

    (define boolean-comparator (new-comparator boolean? eq? (lambda (a b) (and (not a) b)) boolean-hash))
    (define real-comparator (new-comparator real? = < number-hash))
    (define char-comparator (new-comparator char? char=? char<? char-hash))
    (define char-ci-comparator (new-comparator char? char-ci=? char-ci<? char-ci-hash))
    (define string-comparator (new-comparator string? string=? string<? string-hash))
    (define string-ci-comparator (new-comparator string? string-ci=? string-ci<? string-ci-hash))
    (define pair-comparator (make-pair-comparator default-comparator default-comparator))
    (define list-comparator (make-list-comparator default-comparator list? null? car cdr))
    (define vector-comparator (make-vector-comparator default-comparator vector? vector-length vector-ref))
    (define eq-comparator (new-comparator anything? eq? default<? default-hash))
    (define eqv-comparator (new-comparator anything? eqv? default<? default-hash))
    (define equal-comparator (new-comparator anything? equal? default<? default-hash))

    (define (number<? a b)
      (if (= (real-part a) (real-part b)) (< (imag-part a) (imag-part b)) (< (real-part a) (real-part b))))

    (define empty-lists (new-comparator null? eq? (lambda (a b) #f) (lambda (empty) 2)))
    (define symbols (new-comparator symbol? eq? (lambda (a b) (string<? (symbol->string a) (symbol->string b)))
                                    symbol-hash))
    (define numbers (new-comparator number? = number<? number-hash))
    (define bytevectors (make-vector-comparator real-comparator bytevector? bytevector-length bytevector-u8-ref))
    (define others (new-comparator anything? equal? (lambda (a b) (< (hash a) (hash b))) hash))

    (define registered '())

    ;; A comparator for each type, in the order of the types.
    (define kinds
      (list empty-lists pair-comparator boolean-comparator char-comparator string-comparator symbols numbers
            vector-comparator bytevectors others))

    (define (kind-of value)
      (cond ((number? value) numbers)
            ((string? value) string-comparator)
            ((symbol? value) symbols)
            ((pair? value) pair-comparator)
            ((null? value) empty-lists)
            ((char? value) char-comparator)
            ((boolean? value) boolean-comparator)
            ((vector? value) vector-comparator)
            ((bytevector? value) bytevectors)
            ((find (cut comparator-test-type <> value) registered))
            (else others)))

    (define (comparator-register-default! comparator)
      "Have the default comparator use COMPARATOR for the values of its type, which must not be a standard one."
      (unless (comparator? comparator) (%expected "a comparator" comparator))
      (set! registered (cons comparator registered))
      (set! kinds (append kinds (list comparator))))

    (define (make-default-comparator)
      "A comparator of all values: by their types, and within a type in its usual order.
It is also the variable default-comparator. There are others for one type, such as string-comparator."
      default-comparator)

    (define (make-eq-comparator) "Like the default comparator, with eq? as its equality." eq-comparator)
    (define (make-eqv-comparator) "Like the default comparator, with eqv? as its equality." eqv-comparator)
    (define (make-equal-comparator) "Like the default comparator, with equal? as its equality." equal-comparator)))
