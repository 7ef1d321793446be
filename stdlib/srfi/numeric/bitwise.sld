;;; Integers as strings of bits, in two's complement: SRFI 151.

(define-library (consh bitwise)
  (export bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-eqv bitwise-nand bitwise-nor
          bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2
          arithmetic-shift bit-count integer-length bitwise-if
          bit-set? copy-bit bit-swap any-bit-set? every-bit-set? first-set-bit
          bit-field bit-field-any? bit-field-every? bit-field-clear bit-field-set
          bit-field-replace bit-field-replace-same bit-field-rotate bit-field-reverse
          bits->list list->bits bits->vector vector->bits bits
          bitwise-fold bitwise-for-each bitwise-unfold make-bitwise-generator)
  (import (scheme base) (consh))
  (begin
    (define (bitwise-eqv . integers)
      "The bits that are clear in an even number of INTEGERS."
      (bitwise-not (apply bitwise-xor (map bitwise-not integers))))

    (define (bitwise-nand a b) "The bits that are not set in both A and B." (bitwise-not (bitwise-and a b)))
    (define (bitwise-nor a b) "The bits that are set in neither A nor B." (bitwise-not (bitwise-ior a b)))
    (define (bitwise-andc1 a b) "The bits that are clear in A and set in B." (bitwise-and (bitwise-not a) b))
    (define (bitwise-andc2 a b) "The bits that are set in A and clear in B." (bitwise-and a (bitwise-not b)))
    (define (bitwise-orc1 a b) "The bits that are clear in A or set in B." (bitwise-ior (bitwise-not a) b))
    (define (bitwise-orc2 a b) "The bits that are set in A or clear in B." (bitwise-ior a (bitwise-not b)))

    (define (bit-count integer)
      "The number of ones in INTEGER, or of zeros if it is negative."
      (%bit-count integer))

    (define (integer-length integer)
      "The number of bits that INTEGER needs, apart from its sign."
      (%bit-length integer))

    (define (bitwise-if mask a b)
      "The bits of A where MASK has ones, and those of B where it has zeros."
      (bitwise-xor b (bitwise-and mask (bitwise-xor a b))))

    ;;; Single bits

    (define (natural value)
      (if (and (exact-integer? value) (>= value 0))
          value
          (%expected "an exact integer that is not negative" value)))

    (define (bit-of boolean)
      (cond ((eq? boolean #t) 1)
            ((eq? boolean #f) 0)
            (else (%expected "a boolean" boolean))))

    (define (bit-set? index integer)
      "Whether bit INDEX of INTEGER is a one. The lowest bit is number 0."
      (odd? (arithmetic-shift integer (- (natural index)))))

    (define (copy-bit index integer boolean)
      "INTEGER with bit INDEX set if BOOLEAN is #t, and cleared if it is #f."
      (bit-field-replace integer (bit-of boolean) (natural index) (+ index 1)))

    (define (bit-swap one other integer)
      "INTEGER with the bits at the indexes ONE and OTHER exchanged."
      (copy-bit one (copy-bit other integer (bit-set? one integer)) (bit-set? other integer)))

    (define (any-bit-set? mask integer)
      "Whether INTEGER has any of the bits of MASK."
      (not (zero? (bitwise-and mask integer))))

    (define (every-bit-set? mask integer)
      "Whether INTEGER has all the bits of MASK."
      (= mask (bitwise-and mask integer)))

    (define (first-set-bit integer)
      "The index of the lowest one in INTEGER, or -1 if it is 0."
      (- (%bit-length (bitwise-and integer (- integer))) 1))

    ;;; Fields

    (define (field-mask start end)
      (when (> (natural start) (natural end))
        (%expected "an end that is not below the start" end))
      (- (arithmetic-shift 1 end) (arithmetic-shift 1 start)))

    (define (bit-field integer start end)
      "The bits of INTEGER from START up to END, shifted down to bit 0."
      (arithmetic-shift (bitwise-and integer (field-mask start end)) (- start)))

    (define (bit-field-any? integer start end)
      "Whether INTEGER has a one among its bits from START up to END."
      (any-bit-set? (field-mask start end) integer))

    (define (bit-field-every? integer start end)
      "Whether INTEGER has only ones from bit START up to END."
      (every-bit-set? (field-mask start end) integer))

    (define (bit-field-clear integer start end)
      "INTEGER with zeros from bit START up to END."
      (bitwise-andc2 integer (field-mask start end)))

    (define (bit-field-set integer start end)
      "INTEGER with ones from bit START up to END."
      (bitwise-ior integer (field-mask start end)))

    (define (bit-field-replace target source start end)
      "TARGET with the lowest bits of SOURCE in place of its bits from START up to END."
      (bitwise-if (field-mask start end) (arithmetic-shift source start) target))

    (define (bit-field-replace-same target source start end)
      "TARGET with its bits from START up to END taken from the same places in SOURCE."
      (bitwise-if (field-mask start end) source target))

    (define (bit-field-rotate integer count start end)
      "INTEGER with its bits from START up to END rotated COUNT places toward the high end."
      (let* ((field (bit-field integer start end))
             (width (- end start))
             (places (if (zero? width) 0 (modulo count width))))
        (bit-field-replace integer
                           (bitwise-ior (arithmetic-shift field places) (arithmetic-shift field (- places width)))
                           start end)))

    (define (bit-field-reverse integer start end)
      "INTEGER with its bits from START up to END in the opposite order."
      (let ((field (bits->list (bit-field integer start end) (- end start))))
        (bit-field-replace integer (list->bits (reverse field)) start end)))

    ;;; Bits as booleans, lowest first

    (define (bits->list integer . size)
      "(bits->list integer [length])\nA list of the bits of INTEGER as booleans, lowest first."
      (list-tabulate (natural (%optional size (%bit-length integer))) (cut bit-set? <> integer)))

    (define (bits->vector integer . size)
      "(bits->vector integer [length])\nA vector of the bits of INTEGER as booleans, lowest first."
      (list->vector (apply bits->list integer size)))

    (define (list->bits booleans)
      "The integer whose bits, lowest first, are the list BOOLEANS."
      (fold (lambda (boolean higher) (+ higher higher (bit-of boolean))) 0 (reverse booleans)))

    (define (vector->bits booleans)
      "The integer whose bits, lowest first, are the vector BOOLEANS."
      (list->bits (vector->list booleans)))

    (define (bits . booleans)
      "The integer whose bits, lowest first, are BOOLEANS."
      (list->bits booleans))

    (define (bitwise-fold combine seed integer)
      "Call (COMBINE boolean result) on each bit of INTEGER, lowest first. The first result is SEED."
      (fold combine seed (bits->list integer)))

    (define (bitwise-for-each procedure integer)
      "Call PROCEDURE on each bit of INTEGER as a boolean, lowest first."
      (for-each procedure (bits->list integer)))

    (define (bitwise-unfold stop? bit? next seed)
      "The integer with a bit for SEED, (NEXT seed) and so on until STOP?, which is set where BIT? holds."
      (list->bits (unfold stop? (lambda (state) (and (bit? state) #t)) next seed)))

    (define (make-bitwise-generator integer)
      "A procedure that gives the next bit of INTEGER as a boolean each time that it is called, without end."
      (lambda ()
        (let ((bit (odd? integer)))
          (set! integer (arithmetic-shift integer -1))
          bit)))))
