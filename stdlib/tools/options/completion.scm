;;; What Tab offers. #f leaves it to the shell, which offers files.

(define (value-completions parameter lead)
  (and parameter
       (or (parameter-choices parameter) (memq (parameter-type parameter) '(integer number)))
       (map (cut string-append lead <>) (choice-texts parameter))))

(define (option-completions path prefix)
  (let ((parts (string-split prefix "=" 1)))
    (if (pair? (cdr parts))
        (value-completions (option-named (car parts) path) (string-append (car parts) "="))
        (append-map (lambda (option) (map (cut cons <> (description option)) (live-names option path)))
                    (options-on path)))))

(define (next-operand operands taken)
  (cond ((null? operands) #f)
        ((or (zero? taken) (repeats? (car operands))) (car operands))
        (else (next-operand (cdr operands) (- taken 1)))))

(define (completions interface words prefix)
  (let* ((state (scan interface (cdr words)))
         (innermost (car (state-path state))))
    (cond ((state-waiting state) => (cut value-completions <> ""))
          ((and (string-prefix? "-" prefix) (not (options-ended? state))) (option-completions (state-path state) prefix))
          ((pair? (interface-subcommands innermost))
           (map (lambda (inner) (cons (interface-name inner) (summary inner))) (interface-subcommands innermost)))
          ((next-operand (operands-of innermost) (length (state-operands state))) => (cut value-completions <> ""))
          (else '()))))
