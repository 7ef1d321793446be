;;; Sets of characters, over all of Unicode: SRFI 14.

(define-library (consh charsets)
  (export char-set? char-set= char-set<= char-set-hash
          char-set-cursor char-set-ref char-set-cursor-next end-of-char-set?
          char-set-fold char-set-unfold char-set-unfold! char-set-for-each char-set-map
          char-set-copy char-set list->char-set list->char-set! string->char-set string->char-set!
          char-set-filter char-set-filter! ucs-range->char-set ucs-range->char-set! ->char-set
          char-set->list char-set->string char-set-size char-set-count char-set-contains?
          char-set-every char-set-any
          char-set-adjoin char-set-adjoin! char-set-delete char-set-delete!
          char-set-complement char-set-complement! char-set-union char-set-union!
          char-set-intersection char-set-intersection! char-set-difference char-set-difference!
          char-set-xor char-set-xor! char-set-diff+intersection char-set-diff+intersection!
          (rename %char-set:lower-case char-set:lower-case) (rename %char-set:upper-case char-set:upper-case)
          (rename %char-set:title-case char-set:title-case) (rename %char-set:letter char-set:letter)
          (rename %char-set:digit char-set:digit) (rename %char-set:letter+digit char-set:letter+digit)
          (rename %char-set:graphic char-set:graphic) (rename %char-set:printing char-set:printing)
          (rename %char-set:whitespace char-set:whitespace) (rename %char-set:iso-control char-set:iso-control)
          (rename %char-set:punctuation char-set:punctuation) (rename %char-set:symbol char-set:symbol)
          (rename %char-set:blank char-set:blank) (rename %char-set:hex-digit char-set:hex-digit)
          (rename %char-set:ascii char-set:ascii) (rename %char-set:empty char-set:empty)
          (rename %char-set:full char-set:full))
  (import (scheme base) (consh))
  (begin

    ;;; Questions

    (define (char-set? value)
      "Whether VALUE is a set of characters."
      (%char-set? value))

    (define (char-set-contains? set char)
      "Whether CHAR is in SET."
      (%char-set-holds? set char))

    (define (char-set= . sets)
      "Whether SETS all have the same characters."
      (let ((bounds (map %char-set-bounds sets)))
        (or (null? sets) (every equal? bounds (cdr bounds)))))

    (define (char-set<= . sets)
      "Whether each of SETS has only characters that the next has."
      (or (null? sets)
          (every (lambda (a b) (char-set= (char-set-difference a b) %char-set:empty)) sets (cdr sets))))

    (define (char-set-hash set . limit)
      "(char-set-hash set [bound])\nAn integer below BOUND that is the same for sets that are char-set=."
      (let ((bound (%optional limit 0)))
        (if (eqv? bound 0) (hash (%char-set-bounds set)) (hash (%char-set-bounds set) bound))))

    (define (char-set-size set)
      "The number of characters in SET."
      (let add ((bounds (vector->list (%char-set-bounds set))) (size 0))
        (if (null? bounds) size (add (cddr bounds) (+ size (- (cadr bounds) (car bounds)))))))

    ;;; Going through a set, in the order of the code points

    (define (char-set-cursor set)
      "A cursor at the first character of SET."
      (%char-set-next set 0))

    (define (end-of-char-set? cursor)
      "Whether CURSOR has passed the last character of its set."
      (not cursor))

    (define (code-at cursor)
      (if (exact-integer? cursor) cursor (%expected "a cursor that is not at the end" cursor)))

    (define (char-set-ref set cursor)
      "The character of SET at CURSOR."
      (integer->char (code-at cursor)))

    (define (char-set-cursor-next set cursor)
      "A cursor at the character of SET that follows CURSOR."
      (%char-set-next set (+ (code-at cursor) 1)))

    (define (char-set->string set)
      "A string of the characters of SET."
      (%char-set->string set))

    (define (char-set->list set)
      "A list of the characters of SET."
      (string->list (%char-set->string set)))

    (define (char-set-fold combine seed set)
      "Call (COMBINE char result) on each character of SET. The first result is SEED."
      (fold combine seed (char-set->list set)))

    (define (char-set-for-each procedure set)
      "Call PROCEDURE on each character of SET."
      (for-each procedure (char-set->list set)))

    (define (char-set-count accept? set)
      "How many characters of SET satisfy ACCEPT?."
      (count accept? (char-set->list set)))

    (define (char-set-any test set)
      "The first true result of TEST on a character of SET, or #f."
      (any test (char-set->list set)))

    (define (char-set-every test set)
      "#f if TEST gives that for any character of SET, and otherwise its last result, or #t."
      (every test (char-set->list set)))

    ;;; Algebra

    (define (char-set-union . sets)
      "The characters that are in any of SETS."
      (fold (cut %char-set-combine <> <> #t #t #t) (char-set) sets))

    (define (char-set-intersection . sets)
      "The characters that are in all of SETS."
      (fold (cut %char-set-combine <> <> #f #f #t) (char-set-copy %char-set:full) sets))

    (define (char-set-xor . sets)
      "The characters that are in an odd number of SETS."
      (fold (cut %char-set-combine <> <> #t #t #f) (char-set) sets))

    (define (char-set-difference set . others)
      "The characters of SET that are in none of OTHERS."
      (%char-set-combine set (apply char-set-union others) #t #f #f))

    (define (char-set-complement set)
      "The characters that are not in SET."
      (char-set-difference %char-set:full set))

    (define (char-set-diff+intersection set . others)
      "Two values: the characters of SET that are in none of OTHERS, and its other characters."
      (let ((union (apply char-set-union others)))
        (values (char-set-difference set union) (char-set-intersection set union))))

    (define (char-set-adjoin set . chars)
      "The characters of SET, and CHARS."
      (list->char-set chars set))

    (define (char-set-delete set . chars)
      "The characters of SET, apart from CHARS."
      (char-set-difference set (list->char-set chars)))

    ;;; Making sets

    (define (with-base set base)
      (if (null? base) set (%char-set-combine set (%optional base #f) #t #t #t)))

    (define (char-set . chars)
      "A new set of CHARS."
      (%string->char-set (list->string chars)))

    (define (char-set-copy set)
      "A new set with the characters of SET."
      (char-set-union set))

    (define (string->char-set string . base)
      "(string->char-set string [base])\nA new set of the characters of STRING, and those of the set BASE."
      (with-base (%string->char-set string) base))

    (define (list->char-set chars . base)
      "(list->char-set chars [base])\nA new set of the characters in the list CHARS, and those of the set BASE."
      (with-base (%string->char-set (list->string chars)) base))

    (define (ucs-range->char-set start end . options)
      "(ucs-range->char-set start end [error? [base]])
A new set of the code points from START up to END, and the characters of BASE. ERROR? has no effect."
      (with-base (%range->char-set start end) (if (null? options) options (cdr options))))

    (define (->char-set value)
      "VALUE, a set, a string or a character, as a set."
      (cond ((char-set? value) value)
            ((string? value) (string->char-set value))
            ((char? value) (char-set value))
            (else (%expected "a char-set, a string or a character" value))))

    (define (char-set-filter accept? set . base)
      "(char-set-filter accept? set [base])\nThe characters of SET that satisfy ACCEPT?, and those of BASE."
      (with-base (list->char-set (filter accept? (char-set->list set))) base))

    (define (char-set-map procedure set)
      "The set of what PROCEDURE gives for each character of SET."
      (list->char-set (map procedure (char-set->list set))))

    (define (char-set-unfold stop? char-of next seed . base)
      "(char-set-unfold stop? char-of next seed [base])
The set of CHAR-OF each of SEED, (NEXT seed) and so on until STOP?, and the characters of BASE."
      (with-base (list->char-set (unfold stop? char-of next seed)) base))

    ;;; The same in place. A standard set is left as it is, and a new one is given.

    (define (char-set-union! set . others)
      "Add the characters of OTHERS to SET, and give it."
      (%char-set-become! set (apply char-set-union set others)))

    (define (char-set-intersection! set . others)
      "Keep in SET only the characters that all of OTHERS have, and give it."
      (%char-set-become! set (apply char-set-intersection set others)))

    (define (char-set-xor! set . others)
      "Like char-set-xor, but SET becomes the result."
      (%char-set-become! set (apply char-set-xor set others)))

    (define (char-set-difference! set . others)
      "Remove the characters of OTHERS from SET, and give it."
      (%char-set-become! set (apply char-set-difference set others)))

    (define (char-set-complement! set)
      "Like char-set-complement, but SET becomes the result."
      (%char-set-become! set (char-set-complement set)))

    (define (char-set-diff+intersection! set other . more)
      "Like char-set-diff+intersection, but SET and OTHER become the two results."
      (receive (difference intersection) (apply char-set-diff+intersection set other more)
        (values (%char-set-become! set difference)
                (if (eq? set other) intersection (%char-set-become! other intersection)))))

    (define (char-set-adjoin! set . chars)
      "Add CHARS to SET, and give it."
      (list->char-set! chars set))

    (define (char-set-delete! set . chars)
      "Remove CHARS from SET, and give it."
      (char-set-difference! set (list->char-set chars)))

    (define (string->char-set! string base)
      "Add the characters of STRING to the set BASE, and give it."
      (%char-set-become! base (string->char-set string base)))

    (define (list->char-set! chars base)
      "Add the characters in the list CHARS to the set BASE, and give it."
      (%char-set-become! base (list->char-set chars base)))

    (define (ucs-range->char-set! start end error? base)
      "Add the code points from START up to END to the set BASE, and give it. ERROR? has no effect."
      (%char-set-become! base (ucs-range->char-set start end error? base)))

    (define (char-set-filter! accept? set base)
      "Add the characters of SET that satisfy ACCEPT? to the set BASE, and give it."
      (%char-set-become! base (char-set-filter accept? set base)))

    (define (char-set-unfold! stop? char-of next seed base)
      "Like char-set-unfold, but BASE becomes the result."
      (%char-set-become! base (char-set-unfold stop? char-of next seed base)))))
