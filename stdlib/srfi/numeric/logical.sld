;;; SRFI 60, the older names for SRFI 151's operations. Its lists of booleans start with the highest bit.

(define-library (consh logical)
  (export bitwise-and bitwise-ior bitwise-xor bitwise-not bitwise-if bit-count integer-length first-set-bit
          bit-set? copy-bit bit-field arithmetic-shift integer->list list->integer booleans->integer
          (rename bitwise-and logand) (rename bitwise-ior logior) (rename bitwise-xor logxor)
          (rename bitwise-not lognot) (rename bitwise-if bitwise-merge) (rename bit-count logcount)
          (rename any-bit-set? logtest) (rename any-bit-set? any-bits-set?) (rename bit-set? logbit?)
          (rename first-set-bit log2-binary-factors) (rename arithmetic-shift ash)
          (rename bit-field-replace copy-bit-field) (rename bit-field-rotate rotate-bit-field)
          (rename bit-field-reverse reverse-bit-field))
  (import (scheme base) (srfi 151))
  (begin
    (define (integer->list integer . size)
      "(integer->list integer [length])\nA list of the bits of INTEGER as booleans, highest first."
      (reverse (apply bits->list integer size)))

    (define (list->integer booleans)
      "The integer whose bits, highest first, are the list BOOLEANS."
      (list->bits (reverse booleans)))

    (define (booleans->integer . booleans)
      "The integer whose bits, highest first, are BOOLEANS."
      (list->integer booleans))))
