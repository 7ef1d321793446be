;;; What --help and a usage error say.

(define (either texts)
  (if (null? (cdr texts))
      (car texts)
      (string-append (string-join (drop-right texts 1) ", ") " or " (last texts))))

(define (full-name path)
  (string-join (map interface-name (reverse path))))

;; NAMES, with the placeholder and the dots that follow them.
(define (spelled names parameter)
  (string-join (filter values (list (and (pair? names) (string-join names ", "))
                                    (parameter-placeholder parameter)
                                    (and (repeats? parameter) "...")))))

(define (synopsis path)
  (string-join
   `(,(full-name path)
     "[OPTION ...]"
     ,@(map (lambda (option) (spelled (list (title-of option)) option)) (filter required? (options-on path)))
     ,@(map (lambda (operand) (format (if (required? operand) "~a" "[~a]") (spelled '() operand)))
            (operands-of (car path)))
     ,@(if (null? (interface-subcommands (car path))) '() '("COMMAND ...")))))

(define (complaint path message)
  (format "~a: ~a~%usage: ~a~%" (full-name path) message (synopsis path)))

(define (description parameter)
  (let* ((default (and (parameter-placeholder parameter) (parameter-default parameter)))
         (shown (map (cut format "~a" <>) (if (list? default) default (list default))))
         (notes (filter values (list (and (parameter-choices parameter) (either (choice-texts parameter)))
                                     (and default (not (member default '(() "")))
                                          (string-append "default: " (string-join shown)))))))
    (string-join (filter values (list (parameter-help parameter)
                                      (and (pair? notes) (format "(~a)" (string-join notes "; "))))))))

(define (summary interface)
  (car (string-split (or (interface-help interface) "") "\n")))

;; Each section is a title and its rows, and each row a pair of texts for the two columns.
(define (sections path)
  `(("operands" ,@(map (lambda (operand) (cons (parameter-placeholder operand) (description operand)))
                       (remove (lambda (operand) (string-null? (description operand))) (operands-of (car path)))))
    ("commands" ,@(map (lambda (inner) (cons (interface-name inner) (summary inner)))
                       (interface-subcommands (car path))))
    ("options" ,@(filter-map (lambda (option)
                               (let ((names (live-names option path)))
                                 (and (pair? names) (cons (spelled names option) (description option)))))
                             (options-on path)))))

(define (help-text path)
  (let* ((filled (filter (lambda (section) (pair? (cdr section))) (sections path)))
         (width (apply max 0 (map (lambda (row) (string-length (car row))) (append-map cdr filled))))
         (margin (string-append "\n" (make-string (+ width 4) #\space))))
    (define (line row)
      (string-trim-right (format "  ~a  ~a" (string-pad-right (car row) width) (string-replace (cdr row) "\n" margin))))
    (string-join `(,(synopsis path)
                   ,@(if (interface-help (car path)) (list (interface-help (car path))) '())
                   ,@(append-map (lambda (section) `("" ,(string-append (car section) ":") ,@(map line (cdr section))))
                                 filled)
                   "")
                 "\n")))
