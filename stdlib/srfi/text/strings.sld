;;; Strings: SRFI 13. A TEST is a predicate, a character or a char-set.
;;; Several of its names are in scope with a simpler meaning, and those go by `plain-` here.

(define-library (consh strings)
  (export string? string-null? string-every string-any
          make-string string string-tabulate string->list list->string reverse-list->string string-join
          string-length string-ref string-copy substring/shared string-copy!
          string-take string-take-right string-drop string-drop-right string-pad string-pad-right
          string-trim string-trim-right string-trim-both string-set! string-fill!
          string-compare string-compare-ci string= string<> string< string> string<= string>=
          string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>= string-hash string-hash-ci
          string-prefix-length string-suffix-length string-prefix-length-ci string-suffix-length-ci
          string-prefix? string-suffix? string-prefix-ci? string-suffix-ci?
          string-index string-index-right string-skip string-skip-right string-count
          string-contains string-contains-ci
          string-titlecase string-titlecase! string-upcase string-upcase! string-downcase string-downcase!
          string-reverse string-reverse! string-append string-concatenate string-concatenate-reverse
          (rename string-append string-append/shared) (rename string-concatenate string-concatenate/shared)
          (rename string-concatenate-reverse string-concatenate-reverse/shared)
          string-map string-map! string-fold string-fold-right string-unfold string-unfold-right
          string-for-each string-for-each-index xsubstring string-xcopy!
          string-replace string-tokenize string-filter string-delete
          string-parse-start+end string-parse-final-start+end let-string-start+end
          check-substring-spec substring-spec-ok? make-kmp-restart-vector kmp-step string-kmp-partial-search)
  (import (except (scheme base) string-map string-for-each)
          (except (scheme char) string-upcase string-downcase)
          (only (srfi 14) char-set? char-set-contains? char-set:graphic)
          (only (consh) %check-range %expected %let-optional %optional append-reverse cut <> filter fold fold-right
                list-tabulate receive remove string-concatenate string-null?
                string-take string-take-right string-drop string-drop-right)
          (prefix (only (scheme base) string-map string-for-each) plain-)
          (prefix (only (scheme char) string-upcase string-downcase) plain-)
          (prefix (only (consh) string-any string-contains string-every string-hash string-join string-pad
                        string-pad-right string-prefix? string-reverse string-suffix?)
                  plain-))
  (begin

    ;;; Arguments. What a procedure ends in is a macro where it may refuse them, so that the error names the procedure.

    (define-syntax let-range
      (syntax-rules ()
        ((_ (start end) string range body ...)
         (%let-optional range ((start 0) (end (string-length string)))
           (%check-range string start end)
           body ...))))

    (define (part string range)
      (if (and (null? range) (string? string))
          string
          (let-range (start end) string range (substring string start end))))

    (define (start-of range) (if (null? range) 0 (car range)))

    (define (after-first arguments) (if (null? arguments) arguments (cdr arguments)))

    ;; Bind A and B to the parts of two strings that [start1 end1 start2 end2] select.
    (define-syntax let-parts
      (syntax-rules ()
        ((_ (a b) ranges body ...)
         (%let-optional ranges ((start1 0) (end1 (string-length a)) (start2 0) (end2 (string-length b)))
           (let ((a (substring a start1 end1)) (b (substring b start2 end2)))
             body ...)))))

    (define (predicate test)
      (cond ((procedure? test) test)
            ((char? test) (cut eqv? test <>))
            ((char-set? test) (cut char-set-contains? test <>))
            (else (%expected "a predicate, a character or a char-set" test))))

    (define (substring-spec-ok? string start end)
      "Whether START and END select a part of STRING."
      (and (string? string) (exact-integer? start) (exact-integer? end) (<= 0 start end (string-length string))))

    (define (check-substring-spec caller string start end)
      "Raise an error that names CALLER unless START and END select a part of STRING."
      (unless (substring-spec-ok? string start end)
        (error "the start and end do not select a part of the string:" caller string start end)))

    (define (string-parse-start+end caller string arguments)
      "Three values: what follows the optional start and end in the list ARGUMENTS, the start, and the end."
      (let* ((start (start-of arguments))
             (rest (after-first arguments))
             (end (if (null? rest) (string-length string) (car rest))))
        (check-substring-spec caller string start end)
        (values (after-first rest) start end)))

    (define (string-parse-final-start+end caller string arguments)
      "Two values: the optional start and end in the list ARGUMENTS, which must hold no more."
      (receive (rest start end) (string-parse-start+end caller string arguments)
        (if (null? rest) (values start end) (error "too many arguments:" caller rest))))

    (define-syntax let-string-start+end
      (syntax-rules ()
        "(let-string-start+end (start end [rest]) caller string arguments body ...)
Evaluate BODY with the optional start and end in the list ARGUMENTS, and what follows them."
        ((_ (start end) caller string arguments body ...)
         (receive (start end) (string-parse-final-start+end caller string arguments) body ...))
        ((_ (start end rest) caller string arguments body ...)
         (receive (rest start end) (string-parse-start+end caller string arguments) body ...))))

    ;;; Making strings

    (define (string-tabulate char-at length)
      "A string of LENGTH characters, each of them (CHAR-AT index)."
      (list->string (list-tabulate length char-at)))

    (define (reverse-list->string chars)
      "A string of the list CHARS, last first."
      (list->string (reverse chars)))

    (define (string-join strings . options)
      "(string-join strings [delimiter [grammar]])
The list STRINGS as one string, with DELIMITER or a space. GRAMMAR is infix, strict-infix, prefix or suffix."
      (%let-optional options ((delimiter " ") (grammar 'infix))
        (plain-string-join (case grammar
                             ((infix) strings)
                             ((strict-infix) (if (null? strings) (%expected "at least one string" strings) strings))
                             ((prefix) (cons "" strings))
                             ((suffix) (append strings '("")))
                             (else (%expected "infix, strict-infix, prefix or suffix" grammar)))
                           delimiter)))

    (define (string-concatenate-reverse strings . options)
      "(string-concatenate-reverse strings [final [end]])
The list STRINGS, last first, and then FINAL up to END, as one string."
      (%let-optional options ((final "") (end (string-length final)))
        (string-concatenate (append-reverse strings (list (substring final 0 end))))))

    ;; Two values: the characters, last first, and the final string.
    (define (unfolded stop? char-of next seed make-final)
      (let loop ((seed seed) (chars '()))
        (if (stop? seed)
            (values chars (make-final seed))
            (let ((char (char-of seed)))
              (loop (next seed) (cons char chars))))))

    (define (string-unfold stop? char-of next seed . options)
      "(string-unfold stop? char-of next seed [base [make-final]])
BASE, then CHAR-OF each of SEED, (NEXT seed) and so on until STOP?, and then MAKE-FINAL of the last seed."
      (%let-optional options ((base "") (make-final (lambda (seed) "")))
        (receive (chars final) (unfolded stop? char-of next seed make-final)
          (string-append base (reverse-list->string chars) final))))

    (define (string-unfold-right stop? char-of next seed . options)
      "(string-unfold-right stop? char-of next seed [base [make-final]])
Like string-unfold, but it builds the string from right to left."
      (%let-optional options ((base "") (make-final (lambda (seed) "")))
        (receive (chars final) (unfolded stop? char-of next seed make-final)
          (string-append final (list->string chars) base))))

    ;;; Parts of strings

    (define (substring/shared string start . end)
      "(substring/shared string start [end])\nThe characters of STRING from START up to END."
      (substring string start (%optional end (string-length string))))

    (define-syntax padded
      (syntax-rules ()
        ((_ pad string width options)
         (pad (part string (after-first options)) width (if (null? options) #\space (car options))))))

    (define (string-pad string width . options)
      "(string-pad string width [fill [start [end]]])\nSTRING made WIDTH long, by adding FILL or cutting on the left."
      (padded plain-string-pad string width options))

    (define (string-pad-right string width . options)
      "(string-pad-right string width [fill [start [end]]])
STRING made WIDTH long, by adding FILL or cutting on the right."
      (padded plain-string-pad-right string width options))

    (define-syntax trimmed
      (syntax-rules ()
        ((_ string options left? right?)
         (let ((drop? (if (null? options) char-whitespace? (predicate (car options))))
               (range (after-first options)))
           (let-range (start end) string range
             (let* ((from (if left? (scan string drop? #f start end 1) start))
                    (to (if right? (+ (scan string drop? #f (- end 1) (- from 1) -1) 1) end)))
               (substring string from to)))))))

    (define (string-trim string . options)
      "(string-trim string [test [start [end]]])\nSTRING without the white space, or what satisfies TEST, at its start."
      (trimmed string options #t #f))

    (define (string-trim-right string . options)
      "(string-trim-right string [test [start [end]]])
STRING without the white space, or what satisfies TEST, at its end."
      (trimmed string options #f #t))

    (define (string-trim-both string . options)
      "(string-trim-both string [test [start [end]]])
STRING without the white space, or what satisfies TEST, at both ends."
      (trimmed string options #t #t))

    (define (string-replace string insertion start end . range)
      "(string-replace string insertion start end [start2 [end2]])
STRING with INSERTION in place of its characters from START up to END."
      (%check-range string start end)
      (string-append (substring string 0 start) (part insertion range) (string-copy string end)))

    (define-syntax rewrite!
      (syntax-rules ()
        ((_ change string range)
         (string-copy! string (start-of range) (change (part string range))))))

    (define (string-reverse string . range)
      "(string-reverse string [start [end]])\nThe characters of STRING, last first."
      (plain-string-reverse (part string range)))

    (define (string-reverse! string . range)
      "(string-reverse! string [start [end]])\nPut the characters of STRING in the opposite order."
      (rewrite! plain-string-reverse string range))

    (define (xsubstring string from . options)
      "(xsubstring string from [to [start [end]]])
The characters from FROM up to TO of STRING repeated without end in both directions."
      (let* ((cycle (part string (after-first options)))
             (size (string-length cycle))
             (to (if (null? options) (+ from size) (car options))))
        (cond ((> from to) (%expected "an end that is not below the start" to))
              ((= from to) (make-string 0))
              ((zero? size) (%expected "some characters to repeat" cycle))
              (else (let* ((start (modulo from size))
                           (end (+ start (- to from))))
                      (substring (string-concatenate (make-list (+ (quotient end size) 1) cycle)) start end))))))

    (define (string-xcopy! target at string from . options)
      "(string-xcopy! target at string from [to [start [end]]])
Copy what xsubstring gives into TARGET at the index AT."
      (string-copy! target at (apply xsubstring string from options)))

    ;;; Case

    ;; The whole string's mapping is faster, but may turn one character into several.
    (define (char-by-char of-string of-char string)
      (let ((mapped (of-string string)))
        (if (= (string-length mapped) (string-length string)) mapped (plain-string-map of-char string))))

    (define (folded string) (char-by-char string-foldcase char-foldcase string))

    (define (string-upcase string . range)
      "(string-upcase string [start [end]])\nSTRING in upper case."
      (plain-string-upcase (part string range)))

    (define (string-downcase string . range)
      "(string-downcase string [start [end]])\nSTRING in lower case."
      (plain-string-downcase (part string range)))

    (define (string-titlecase string . range)
      "(string-titlecase string [start [end]])\nSTRING with each word's first letter a capital, and the rest small."
      (let ((chars (string->list (part string range))))
        (list->string (map (lambda (before char)
                             (if (or (char-lower-case? before) (char-upper-case? before))
                                 (char-downcase char)
                                 (char-upcase char)))
                           (cons #\space chars) chars))))

    (define (string-upcase! string . range)
      "(string-upcase! string [start [end]])\nChange STRING to upper case."
      (rewrite! (cut char-by-char plain-string-upcase char-upcase <>) string range))

    (define (string-downcase! string . range)
      "(string-downcase! string [start [end]])\nChange STRING to lower case."
      (rewrite! (cut char-by-char plain-string-downcase char-downcase <>) string range))

    (define (string-titlecase! string . range)
      "(string-titlecase! string [start [end]])\nChange STRING as string-titlecase would."
      (rewrite! string-titlecase string range))

    ;;; Comparing

    (define (shared-start a b)
      (let ((end (min (string-length a) (string-length b))))
        (do ((index 0 (+ index 1)))
            ((or (= index end) (not (eqv? (string-ref a index) (string-ref b index)))) index))))

    (define (shared-end a b)
      (shared-start (plain-string-reverse a) (plain-string-reverse b)))

    (define (string-compare a b if-less if-same if-greater . ranges)
      "(string-compare a b if-less if-same if-greater [start1 [end1 [start2 [end2]]]])
Call one of the three procedures, as A is to B, with the index in A at which they stop agreeing."
      (let-parts (a b) ranges
        ((cond ((string<? a b) if-less) ((string=? a b) if-same) (else if-greater))
         (+ (start-of ranges) (shared-start a b)))))

    (define (string-compare-ci a b if-less if-same if-greater . ranges)
      "(string-compare-ci a b if-less if-same if-greater [start1 [end1 [start2 [end2]]]])
Like string-compare, case aside."
      (apply string-compare (folded a) (folded b) if-less if-same if-greater ranges))

    (define (differ? a b) (not (string=? a b)))

    (define-syntax define-comparisons
      (syntax-rules ()
        ((_ (name name-ci compare help help-ci) ...)
         (begin
           (define (name a b . ranges) help (let-parts (a b) ranges (compare a b))) ...
           (define (name-ci a b . ranges) help-ci (let-parts (a b) ranges (compare (folded a) (folded b)))) ...))))

    (define-comparisons
      (string= string-ci= string=?
       "Whether A and B are the same. RANGES are an optional start and end for A, and then for B."
       "Like string=, case aside.")
      (string<> string-ci<> differ?
       "Whether A and B differ. RANGES are as for string=." "Like string<>, case aside.")
      (string< string-ci< string<?
       "Whether A comes before B. RANGES are as for string=." "Like string<, case aside.")
      (string> string-ci> string>?
       "Whether A comes after B. RANGES are as for string=." "Like string>, case aside.")
      (string<= string-ci<= string<=?
       "Whether A does not come after B. RANGES are as for string=." "Like string<=, case aside.")
      (string>= string-ci>= string>=?
       "Whether A does not come before B. RANGES are as for string=." "Like string>=, case aside.")
      (string-prefix? string-prefix-ci? plain-string-prefix?
       "Whether B starts with A. RANGES are as for string=." "Like string-prefix?, case aside.")
      (string-suffix? string-suffix-ci? plain-string-suffix?
       "Whether B ends with A. RANGES are as for string=." "Like string-suffix?, case aside.")
      (string-prefix-length string-prefix-length-ci shared-start
       "How many characters A and B share at their start. RANGES are as for string=."
       "Like string-prefix-length, case aside.")
      (string-suffix-length string-suffix-length-ci shared-end
       "How many characters A and B share at their end. RANGES are as for string=."
       "Like string-suffix-length, case aside."))

    (define (string-hash string . options)
      "(string-hash string [bound [start [end]]])\nAn integer below BOUND that is the same for strings that are string=."
      (let ((text (part string (after-first options))))
        (if (eqv? (start-of options) 0) (plain-string-hash text) (plain-string-hash text (car options)))))

    (define (string-hash-ci string . options)
      "(string-hash-ci string [bound [start [end]]])\nLike string-hash, case aside."
      (apply string-hash (folded string) options))

    ;;; Searching

    ;; The first index on the way from INDEX to STOP whose character gives WANTED, or else STOP.
    (define (scan string accept? wanted index stop step)
      (if (or (= index stop) (eq? wanted (if (accept? (string-ref string index)) #t #f)))
          index
          (scan string accept? wanted (+ index step) stop step)))

    (define-syntax search-left
      (syntax-rules ()
        ((_ string test wanted range)
         (let-range (start end) string range
           (if (and wanted (char? test))
               (plain-string-contains string test start end)
               (let ((index (scan string (predicate test) wanted start end 1)))
                 (and (< index end) index)))))))

    (define-syntax search-right
      (syntax-rules ()
        ((_ string test wanted range)
         (let-range (start end) string range
           (let ((index (scan string (predicate test) wanted (- end 1) (- start 1) -1)))
             (and (>= index start) index))))))

    (define (string-index string test . range)
      "(string-index string test [start [end]])
The index of the first character that satisfies TEST, a predicate, a character or a char-set, or #f."
      (search-left string test #t range))

    (define (string-index-right string test . range)
      "(string-index-right string test [start [end]])\nThe index of the last character that satisfies TEST, or #f."
      (search-right string test #t range))

    (define (string-skip string test . range)
      "(string-skip string test [start [end]])\nThe index of the first character that does not satisfy TEST, or #f."
      (search-left string test #f range))

    (define (string-skip-right string test . range)
      "(string-skip-right string test [start [end]])
The index of the last character that does not satisfy TEST, or #f."
      (search-right string test #f range))

    (define (string-contains string pattern . ranges)
      "(string-contains string pattern [start1 [end1 [start2 [end2]]]])
The index at which PATTERN first appears in STRING, or #f."
      (%let-optional ranges ((start1 0) (end1 (string-length string)) (start2 0) (end2 (string-length pattern)))
        (plain-string-contains string (substring pattern start2 end2) start1 end1)))

    (define (string-contains-ci string pattern . ranges)
      "(string-contains-ci string pattern [start1 [end1 [start2 [end2]]]])\nLike string-contains, case aside."
      (apply string-contains (folded string) (folded pattern) ranges))

    (define (string-any test string . range)
      "(string-any test string [start [end]])\nThe first true result of TEST on a character of STRING, or #f."
      (plain-string-any (predicate test) (part string range)))

    (define (string-every test string . range)
      "(string-every test string [start [end]])
#f if TEST gives that for any character of STRING, and otherwise its last result, or #t."
      (plain-string-every (predicate test) (part string range)))

    (define (string-count string test . range)
      "(string-count string test [start [end]])\nHow many characters of STRING satisfy TEST."
      (length (sifted filter test string range)))

    ;; A draft of the SRFI had the string first, and libraries were written to both.
    (define (sifted sift test string range)
      (if (and (string? test) (not (string? string)))
          (sifted sift string test range)
          (sift (predicate test) (string->list (part string range)))))

    (define (string-filter test string . range)
      "(string-filter test string [start [end]])\nThe characters of STRING that satisfy TEST."
      (list->string (sifted filter test string range)))

    (define (string-delete test string . range)
      "(string-delete test string [start [end]])\nThe characters of STRING that do not satisfy TEST."
      (list->string (sifted remove test string range)))

    (define (string-tokenize string . options)
      "(string-tokenize string [char-set [start [end]]])
A list of the longest runs of characters in STRING that are in CHAR-SET, or else are visible."
      (let ((inside? (predicate (if (null? options) char-set:graphic (car options))))
            (range (after-first options)))
        (let-range (start end) string range
          (let next ((index start) (tokens '()))
            (let ((from (scan string inside? #t index end 1)))
              (if (= from end)
                  (reverse tokens)
                  (let ((to (scan string inside? #f from end 1)))
                    (next to (cons (substring string from to) tokens)))))))))

    ;;; Each character in turn. Given more strings in place of a range, the first two are as in R7RS.

    (define (are-strings? arguments) (and (pair? arguments) (string? (car arguments))))

    (define (string-map procedure string . range)
      "(string-map procedure string [start [end]])\nA string of the results of PROCEDURE on the characters of STRING."
      (if (are-strings? range)
          (apply plain-string-map procedure string range)
          (plain-string-map procedure (part string range))))

    (define (string-for-each procedure string . range)
      "(string-for-each procedure string [start [end]])\nCall PROCEDURE on each character of STRING."
      (if (are-strings? range)
          (apply plain-string-for-each procedure string range)
          (plain-string-for-each procedure (part string range))))

    (define (string-map! procedure string . range)
      "(string-map! procedure string [start [end]])\nReplace each character of STRING by PROCEDURE of it."
      (rewrite! (cut plain-string-map procedure <>) string range))

    (define (string-for-each-index procedure string . range)
      "(string-for-each-index procedure string [start [end]])\nCall PROCEDURE on each index of STRING."
      (let-range (start end) string range
        (do ((index start (+ index 1))) ((= index end))
          (procedure index))))

    (define (string-fold combine seed string . range)
      "(string-fold combine seed string [start [end]])
Call (COMBINE char result) from the first character on. The first result is SEED."
      (fold combine seed (string->list (part string range))))

    (define (string-fold-right combine seed string . range)
      "(string-fold-right combine seed string [start [end]])
Call (COMBINE char result) from the last character back. The first result is SEED."
      (fold-right combine seed (string->list (part string range))))

    ;;; Knuth, Morris and Pratt's search, for text that arrives in pieces

    (define (kmp-step pattern restarts char matched same? pattern-start)
      "How many characters of PATTERN are matched after CHAR, if MATCHED were before it."
      (cond ((negative? matched) 0)
            ((same? char (string-ref pattern (+ pattern-start matched))) (+ matched 1))
            (else (kmp-step pattern restarts char (vector-ref restarts matched) same? pattern-start))))

    (define (make-kmp-restart-vector pattern . options)
      "(make-kmp-restart-vector pattern [same? [start [end]]])
For each index of PATTERN, where to go on in it after a mismatch there, or -1 to give up that character."
      (let* ((same? (if (null? options) char=? (car options)))
             (text (part pattern (after-first options)))
             (restarts (make-vector (string-length text) -1)))
        (do ((index 1 (+ index 1))
             (matched 0 (kmp-step text restarts (string-ref text index) matched same? 0)))
            ((>= index (string-length text)) restarts)
          (unless (and (zero? matched) (same? (string-ref text index) (string-ref text 0)))
            (vector-set! restarts index matched)))))

    (define (string-kmp-partial-search pattern restarts string matched . options)
      "(string-kmp-partial-search pattern restarts string matched [same? [pattern-start [start [end]]]])
Go on with a search that has MATCHED so much of PATTERN. It gives how much is matched at the end of STRING,
or minus the index after a whole match."
      (%let-optional options ((same? char=?) (pattern-start 0) (start 0) (end (string-length string)))
        (%check-range string start end)
        (let next ((index start) (matched matched))
          (cond ((= matched (vector-length restarts)) (- index))
                ((= index end) matched)
                (else (next (+ index 1)
                            (kmp-step pattern restarts (string-ref string index) matched same? pattern-start)))))))))
