;;; Control flow for scripts. Each macro is a thin cover over a procedure that takes closures.
(define-library (consh control)
  (export sh-if sh-cond sh-for sh-while sh-until sh-case sh-with sh-begin sh-break sh-continue
          define-command
          sh-cond/proc sh-for/proc sh-while/proc sh-case/proc)
  (import (scheme base) (consh))
  (begin

    ;;; Operands

    (define (outcome value)
      (if (sh-job? value) (sh-run/here value) value))

    (define (holds? value)
      (cond ((sh-job? value) (sh-run/here/ok? value))
            ((status? value) (ok? value))
            (else value)))

    ;; A test that calls sh-run itself is tested too, so its failure does not end a strict script.
    (define-syntax tested
      (syntax-rules (sh-run)
        ((_ (sh-run job)) (sh-run/ok? job))
        ((_ test) test)))

    (define-syntax operand
      (syntax-rules (define define-values define-syntax define-record-type)
        ((_ (define . rest)) (define . rest))
        ((_ (define-values . rest)) (define-values . rest))
        ((_ (define-syntax . rest)) (define-syntax . rest))
        ((_ (define-record-type . rest)) (define-record-type . rest))
        ((_ form) (outcome form))))

    (define-syntax sh-begin
      (syntax-rules ()
        "(sh-begin operand ...)
Evaluate the operands in turn, running each that gives a job in the scope where this stands."
        ((_) (if #f #f))
        ((_ form ...) (let () (operand form) ...))))

    ;;; Choices

    (define (sh-cond/proc . thunks)
      "(sh-cond/proc test body ... [otherwise])
The procedure behind sh-cond. Each argument is a procedure of no arguments."
      (let next ((thunks thunks))
        (cond ((null? thunks) (if #f #f))
              ((null? (cdr thunks)) (outcome ((car thunks))))
              ((holds? ((car thunks))) (outcome ((cadr thunks))))
              (else (next (cddr thunks))))))

    (define-syntax sh-cond
      (syntax-rules (else)
        "(sh-cond (test operand ...) ... [(else operand ...)])
Evaluate the operands of the first test that holds. A test that gives a job holds if the job succeeds."
        ((_ (test body ...) ... (else otherwise ...))
         (apply sh-cond/proc
                (append (list (lambda () (tested test)) (lambda () (sh-begin body ...))) ...
                        (list (lambda () (sh-begin otherwise ...))))))
        ((_ (test body ...) ...) (sh-cond (test body ...) ... (else)))))

    (define-syntax sh-if
      (syntax-rules ()
        "(sh-if test consequent [alternative])
Like if, but an operand that gives a job is run, and is true if it succeeds."
        ((_ test yes) (sh-cond/proc (lambda () (tested test)) (lambda () yes)))
        ((_ test yes no) (sh-cond/proc (lambda () (tested test)) (lambda () yes) (lambda () no)))))

    (define (sh-case/proc key clauses otherwise)
      "The procedure behind sh-case. Each of CLAUSES is a pair of procedures of no arguments: patterns and body."
      (let ((text (cond ((string? key) key)
                        ((null? key) "")
                        ((and (pair? key) (null? (cdr key)) (string? (car key))) (car key))
                        (else (error "sh-case: expected a string or a list of at most one, got" key)))))
        (let next ((clauses clauses))
          (if (null? clauses)
              (outcome (otherwise))
              (let try ((patterns ((caar clauses))))
                (cond ((null? patterns) (next (cdr clauses)))
                      ((sh-match? (car patterns) text) (outcome ((cdar clauses))))
                      (else (try (cdr patterns)))))))))

    (define-syntax sh-case
      (syntax-rules (else)
        "(sh-case key ((pattern ...) operand ...) ... [(else operand ...)])
Evaluate the operands of the first clause with a glob that matches KEY: a string, or a list of at most one."
        ((_ key ((pattern ...) body ...) ... (else otherwise ...))
         (sh-case/proc key
                       (list (cons (lambda () (list pattern ...)) (lambda () (sh-begin body ...))) ...)
                       (lambda () (sh-begin otherwise ...))))
        ((_ key ((pattern ...) body ...) ...) (sh-case key ((pattern ...) body ...) ... (else)))))

    ;;; Loops

    ;; `next` gives the closure for one more round, or #f. It may itself leave the loop.
    (define (repeat next otherwise)
      (define finished? #f)
      (define (rounds last)
        (cond ((next) => (lambda (round) (rounds (outcome (round)))))
              (else (set! finished? #t) last)))
      (call/cc
       (lambda (break)
         (let resume ((last (if #f #f)))
           (let ((last (call/cc
                        (lambda (continue)
                          (parameterize ((%loops (cons (cons break continue) (%loops))))
                            (rounds last))))))
             (cond ((not finished?) (resume last))
                   (otherwise (outcome (otherwise)))
                   (else last)))))))

    (define (innermost-loop who)
      (if (null? (%loops))
          (error (string-append who ": not inside sh-for, sh-while or sh-until"))
          (car (%loops))))

    (define (sh-break . value)
      "(sh-break [value])
Leave the innermost sh-for, sh-while or sh-until, which then gives VALUE."
      ((car (innermost-loop "sh-break")) (if (pair? value) (car value))))

    (define (sh-continue)
      "Go on with the next round of the innermost sh-for, sh-while or sh-until."
      ((cdr (innermost-loop "sh-continue")) (if #f #f)))

    (define (sh-for/proc items body otherwise)
      "The procedure behind sh-for. BODY takes an item. OTHERWISE takes nothing, or is #f."
      (let ((rest (cond ((vector? items) (vector->list items))
                        ((list? items) items)
                        (else (error "sh-for: expected a list or a vector, got" items)))))
        (repeat (lambda ()
                  (and (pair? rest)
                       (let ((item (car rest)))
                         (set! rest (cdr rest))
                         (lambda () (body item)))))
                otherwise)))

    (define-syntax sh-for
      (syntax-rules (else)
        "(sh-for name items operand ... [(else operand ...)])
Evaluate the operands with NAME bound to each element of a list or vector.
The else part runs unless the loop is left early."
        ((_ name items body ... (else otherwise ...))
         (sh-for/proc items (lambda (name) (sh-begin body ...)) (lambda () (sh-begin otherwise ...))))
        ((_ name items body ...) (sh-for/proc items (lambda (name) (sh-begin body ...)) #f))))

    (define (sh-while/proc test body otherwise)
      "The procedure behind sh-while. Each argument takes nothing, and OTHERWISE may be #f."
      (repeat (lambda () (and (holds? (test)) body)) otherwise))

    (define-syntax sh-while
      (syntax-rules (else)
        "(sh-while test operand ... [(else operand ...)])
Evaluate the operands for as long as TEST holds. The else part runs unless the loop is left early."
        ((_ test body ... (else otherwise ...))
         (sh-while/proc (lambda () (tested test))
                        (lambda () (sh-begin body ...))
                        (lambda () (sh-begin otherwise ...))))
        ((_ test body ...) (sh-while/proc (lambda () (tested test)) (lambda () (sh-begin body ...)) #f))))

    (define-syntax sh-until
      (syntax-rules ()
        "(sh-until test operand ... [(else operand ...)])
Like sh-while, but for as long as TEST does not hold."
        ((_ test body ...) (sh-while (not (holds? (tested test))) body ...))))

    ;;; Commands

    (define-syntax sh-with
      (syntax-rules ()
        "(sh-with job output [errors])
Run JOB with its stdout piped to the job OUTPUT and its stderr to the job ERRORS, and give its status.
With pipefail, it also fails if one of those does."
        ((_ job output) (sh-run/into job output))
        ((_ job output errors) (sh-run/into job output errors))))

    (define (help-text form)
      (and (string? form) form))

    (define-syntax command
      (syntax-rules ()
        ((_ (name . formals) values? first rest ...)
         (sh-define-command! '(name . formals) (lambda formals (sh-begin first rest ...))
                             (help-text 'first) values?))))

    (define-syntax define-command
      (syntax-rules ()
        "(define-command (name parameter ...) [#:values] [help] operand ...)
Define a command that runs the operands in its caller's scope. It takes its arguments as strings, which
are also $1 and so on. With #:values, its ( ) arguments arrive as Lisp values."
        ((_ (name parameter ... #:values) first rest ...) (command (name parameter ...) #t first rest ...))
        ((_ (name . formals) #:values first rest ...) (command (name . formals) #t first rest ...))
        ((_ (name . formals) help #:values rest ...) (command (name . formals) #t help rest ...))
        ((_ (name . formals) first rest ...) (command (name . formals) #f first rest ...))))))
