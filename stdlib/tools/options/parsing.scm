;;; From words to values. `scan` gets through any words, so that --help and Tab work on a line with mistakes.

(define-record-type state (new-state path given operands options-ended? waiting mistake) state?
  (path state-path set-path!)
  (given state-given set-given!)                       ; Pairs of an option and its text, latest first.
  (operands state-operands set-operands!)              ; Latest first.
  (options-ended? options-ended? set-options-ended!)   ; By --.
  (waiting state-waiting set-waiting!)                 ; The option whose value comes next.
  (mistake state-mistake set-mistake!))                ; The first, as a list of its path and message.

(define (wants-help? state) (assq help-option (state-given state)))

(define (note-mistake! state . parts)
  (unless (state-mistake state)
    (set-mistake! state (list (state-path state) (apply string-append parts)))))

(define (give! state option text)
  (set-given! state (alist-cons option text (state-given state))))

;; ATTACHED is the text that came in the same word, or #f.
(define (scan-option! state name attached)
  (let ((option (option-named name (state-path state))))
    (cond ((not option) (note-mistake! state "unknown option " name))
          ((and (parameter-placeholder option) (not attached)) (set-waiting! state option))
          ((and attached (not (parameter-placeholder option))) (note-mistake! state name " takes no value"))
          (else (give! state option attached)))))

(define (scan-letters! state letters)
  (let* ((name (string #\- (string-ref letters 0)))
         (option (option-named name (state-path state)))
         (rest (string-drop letters 1)))
    (cond ((string-null? rest) (scan-option! state name #f))
          ((and option (parameter-placeholder option)) (scan-option! state name rest))
          (else (scan-option! state name #f)
                (when option (scan-letters! state rest))))))

(define (scan-operand! state word)
  (let ((subcommands (interface-subcommands (car (state-path state)))))
    (cond ((null? subcommands) (set-operands! state (cons word (state-operands state))))
          ((find (lambda (inner) (string=? word (interface-name inner))) subcommands)
           => (lambda (inner) (set-path! state (cons inner (state-path state)))))
          (else (note-mistake! state "unknown command " word "; expected " (either (map interface-name subcommands)))))))

(define (negative-number? word path)
  (and (text->number word) (not (option-named (string-take word 2) path))))

(define (scan-word! state word)
  (cond ((state-waiting state)
         (give! state (state-waiting state) word)
         (set-waiting! state #f))
        ((or (options-ended? state) (not (dashed? word)) (negative-number? word (state-path state)))
         (scan-operand! state word))
        ((string=? word "--") (set-options-ended! state #t))
        ((long-name? word)
         (let ((parts (string-split word "=" 1)))
           (scan-option! state (car parts) (and (pair? (cdr parts)) (cadr parts)))))
        (else (scan-letters! state (string-drop word 1)))))

(define (scan interface words)
  (let ((state (new-state (list interface) '() '() #f #f #f)))
    (for-each (cut scan-word! state <>) words)
    state))

;;; Values

;; Only decimal numerals count: #x10, 1/2 and +inf.0 are not what a user means by a number.
(define (text->number text)
  (let ((number (and (string-every "0123456789+-.eE" text) (string->number text))))
    (and number (finite? number) number)))

(define (converted parameter text refuse)
  (define (expected what) (refuse (format "~a: expected ~a, got ~s" (title-of parameter) what text)))
  (let ((type (parameter-type parameter)))
    (cond ((parameter-choices parameter)
           (list-ref (parameter-choices parameter)
                     (or (list-index (cut string=? text <>) (choice-texts parameter))
                         (expected (either (choice-texts parameter))))))
          ((eq? type 'integer) (if (exact-integer? (text->number text)) (text->number text) (expected "a whole number")))
          ((eq? type 'number) (or (text->number text) (expected "a number")))
          ((procedure? type)
           (let ((value (type text)))
             (or (if (sh-job? value) (and (sh-run/here/ok? value) text) value)
                 (refuse (format "~a: cannot use ~s" (title-of parameter) text)))))
          (else text))))

(define (value-of parameter texts refuse)
  (let ((default (parameter-default parameter)))
    (cond ((and (null? texts) (required? parameter)) (refuse (string-append "missing " (title-of parameter))))
          ((not (parameter-placeholder parameter))
           (cond ((repeats? parameter) (+ (or default 0) (length texts)))
                 ((null? texts) default)
                 (else (not default))))
          ((null? texts) (or default (and (repeats? parameter) '())))
          (else (let ((results (map (cut converted parameter <> refuse) texts)))
                  (if (repeats? parameter) results (last results)))))))

;; Pairs of an operand and a word. Each that is required has one, and what is spare goes to the first that can take it.
(define (shared-out operands words refuse)
  (let next ((operands operands) (words words) (spare (max 0 (- (length words) (count required? operands)))))
    (cond ((null? words) '())
          ((null? operands) (refuse (format "unexpected operand ~s" (car words))))
          (else (let* ((operand (car operands))
                       (least (if (required? operand) 1 0))
                       (extra (if (repeats? operand) spare (min spare (- 1 least)))))
                  (append (map (cut cons operand <>) (take words (+ least extra)))
                          (next (cdr operands) (drop words (+ least extra)) (- spare extra))))))))

;; For the command and then each subcommand, a list of its name and the values of its parameters.
;; At a mistake it calls (FAIL path message), which must not return.
(define (parse state fail)
  (let* ((path (state-path state))
         (refuse (cut fail path <>))
         (subcommands (interface-subcommands (car path))))
    (cond ((state-mistake state) => (cut apply fail <>))
          ((state-waiting state) => (lambda (option) (refuse (string-append (title-of option) " needs a value"))))
          ((pair? subcommands) (refuse (string-append "missing a command: " (either (map interface-name subcommands))))))
    (let ((given (append-reverse (state-given state)
                                 (shared-out (operands-of (car path)) (reverse (state-operands state)) refuse))))
      (define (texts-of parameter)
        (map cdr (filter (lambda (entry) (eq? (car entry) parameter)) given)))
      (map (lambda (interface)
             (cons (interface-name interface)
                   (map (lambda (parameter) (value-of parameter (texts-of parameter) refuse))
                        (interface-parameters interface))))
           (reverse path)))))
