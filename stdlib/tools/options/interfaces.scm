;;; What a command line may hold. A parameter is an option, or else an operand, which has no names.

(define-record-type interface (new-interface name help parameters subcommands) interface?
  (name interface-name)
  (help interface-help)
  (parameters interface-parameters)
  (subcommands interface-subcommands))

(define-record-type parameter (new-parameter names placeholder repeats? required? help default choices type) parameter?
  (names parameter-names)
  (placeholder parameter-placeholder)  ; #f for a flag.
  (repeats? repeats?)
  (required? required?)
  (help parameter-help)
  (default parameter-default)
  (choices parameter-choices)
  (type parameter-type))

(define (option? parameter) (pair? (parameter-names parameter)))
(define (options-of interface) (filter option? (interface-parameters interface)))
(define (operands-of interface) (remove option? (interface-parameters interface)))

(define (long-name? word) (string-prefix? "--" word))
(define (dashed? word) (and (string-prefix? "-" word) (> (string-length word) 1)))

(define (title-of parameter)
  (if (option? parameter) (last (parameter-names parameter)) (parameter-placeholder parameter)))

(define (%describe-parameter variable spelling details)
  (define (refuse problem value) (error (format "~a: ~a, got" variable problem) value))
  (unless (string? spelling) (refuse "expected a spelling such as \"-o --output FILE\"" spelling))
  (when (and (pair? details) (string? (car details)) (dashed? (car details))
             (<= (length (string-split (car details))) 2))
    (refuse "expected all the names in one string, as in \"-v --verbose\"" (car details)))
  (let*-values (((words) (string-split (fold (lambda (mark text) (string-replace text mark " "))
                                             spelling '("..." "," "|" "=" "[" "]"))))
                ((names placeholders) (partition dashed? words))
                ((help) (and (pair? details) (string? (car details)) (car details))))
    (%let-keywords (if help (cdr details) details)
        ((default #:default #f)
         (required #:required (and (null? names) (not default) (not (string-contains? spelling "["))))
         (choices #:choices #f)
         (type #:type (and (real? default) (if (exact-integer? default) 'integer 'number))))
      (when (or (null? words) (> (length placeholders) 1))
        (refuse "expected names and at most one placeholder, as in \"-o --output FILE\"" spelling))
      (for-each (lambda (name)
                  (unless (eq? (long-name? name) (> (string-length name) 2))
                    (refuse "expected a name such as -o or --output" name)))
                names)
      (when (and (pair? names) (string-contains? spelling "["))
        (refuse "only an operand can be in brackets" spelling))
      (unless (or (memq type '(#f string integer number)) (procedure? type))
        (refuse "expected 'string, 'integer, 'number or a procedure after #:type" type))
      (unless (or (not choices) (and (pair? choices) (list? choices)))
        (refuse "expected a list after #:choices" choices))
      (let ((repeats? (string-contains? spelling "...")))
        (when (and (null? placeholders) (or choices (and type (not repeats?))))
          (refuse "expected a placeholder for the value, as in \"--jobs N\"" spelling))
        (when (and repeats? (pair? placeholders) default (not (list? default)))
          (refuse "expected a list as the default of what is repeated" default))
        (new-parameter names (and (pair? placeholders) (car placeholders)) repeats? required
                       help default choices type)))))

(define (make-interface name help parameters subcommands)
  (define (refuse-repeats names)
    (pair-for-each (lambda (rest)
                     (when (member (car rest) (cdr rest)) (error (format "~a: ~a is declared twice" name (car rest)))))
                   names))
  (let ((operands (remove option? parameters)))
    (refuse-repeats (append-map parameter-names parameters))
    (refuse-repeats (map interface-name subcommands))
    (when (> (count repeats? operands) 1)
      (error (format "~a: only one operand can be repeated" name)))
    (when (and (pair? operands) (pair? subcommands))
      (error (format "~a: with subcommands, the operands belong to them" name))))
  (new-interface name help parameters subcommands))

;;; A path is a list of interfaces: that of a subcommand, and then those around it, whose options it takes too.

(define help-option (new-parameter '("-h" "--help") #f #f #f "Show this help" #f #f #f))

(define (options-on path)
  (append (append-map options-of path) (list help-option)))

(define (option-named name path)
  (find (lambda (option) (member name (parameter-names option))) (options-on path)))

;; An inner option may have taken some.
(define (live-names option path)
  (filter (lambda (name) (eq? (option-named name path) option)) (parameter-names option)))

(define (choice-texts parameter)
  (map (cut format "~a" <>) (or (parameter-choices parameter) '())))
