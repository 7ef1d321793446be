;;; Control flow for scripts. The macros expand to Scheme's own, so their braces need not ask what to do.
;;; For each there is also a procedure that takes closures.

(define-library (consh control)
  (export sh-if sh-cond sh-for sh-while sh-until sh-case sh-with sh-begin sh-break sh-continue
          define-command
          sh-cond/proc sh-for/proc sh-while/proc sh-case/proc)
  (import (scheme base) (consh))
  (begin

    (define-syntax sh-begin
      (syntax-rules ()
        "(sh-begin operand ...)
Evaluate the operands in turn, running each that gives a job in the scope where this stands."
        ((_) (if #f #f))
        ((_ form ...) (let () (%operand form) ...))))

    ;;; Choices

    (define (sh-cond/proc . thunks)
      "(sh-cond/proc test body ... [otherwise])
Like sh-cond. Each argument is a procedure of no arguments."
      (let next ((thunks thunks))
        (cond ((null? thunks) (if #f #f))
              ((null? (cdr thunks)) (%operand ((car thunks))))
              ((%condition ((car thunks))) (%operand ((cadr thunks))))
              (else (next (cddr thunks))))))

    (define-syntax sh-cond
      (syntax-rules (else)
        "(sh-cond (test operand ...) ... [(else operand ...)])
Evaluate the operands of the first test that holds. A test that gives a job holds if the job succeeds."
        ((_ (test body ...) ... (else otherwise ...))
         (cond ((%condition test) (sh-begin body ...)) ... (else (sh-begin otherwise ...))))
        ((_ (test body ...) ...) (sh-cond (test body ...) ... (else)))))

    (define-syntax sh-if
      (syntax-rules ()
        "(sh-if test consequent [alternative])
Like if, but any operand that gives a job runs it, even one from a variable. A job is true if it succeeds."
        ((_ test yes) (if (%condition test) (%operand yes)))
        ((_ test yes no) (if (%condition test) (%operand yes) (%operand no)))))

    (define (sh-case/proc key clauses otherwise)
      "Like sh-case. Each of CLAUSES is a pair of procedures of no arguments: patterns and body."
      (let ((text (%case-key key)))
        (let next ((clauses clauses))
          (cond ((null? clauses) (%operand (otherwise)))
                ((any (lambda (pattern) (sh-match? pattern text)) ((caar clauses))) (%operand ((cdar clauses))))
                (else (next (cdr clauses)))))))

    (define-syntax sh-case
      (syntax-rules (else)
        "(sh-case key ((pattern ...) operand ...) ... [(else operand ...)])
Evaluate the operands of the first clause with a glob that matches KEY: a string, or a list of at most one."
        ((_ key ((pattern ...) body ...) ... (else otherwise ...))
         (let ((text (%case-key key)))
           (cond ((or (sh-match? pattern text) ...) (sh-begin body ...)) ...
                 (else (sh-begin otherwise ...)))))
        ((_ key ((pattern ...) body ...) ...) (sh-case key ((pattern ...) body ...) ... (else)))))

    ;;; Loops

    ;; OTHERWISE is a procedure of no arguments, or #f.
    (define-syntax loop-while
      (syntax-rules ()
        ((_ test round otherwise)
         (%answer (%repeat (lambda (last)
                             (let next ((last last))
                               (if test (next (%used-as dropped round)) last)))
                           otherwise)))))

    (define-syntax loop-over
      (syntax-rules ()
        ((_ name items round otherwise)
         (let ((rest (%loop-items items)))
           (loop-while (pair? rest)
                       (let ((name (car rest)))
                         (set! rest (cdr rest))
                         round)
                       otherwise)))))

    (define (as-operand thunk)
      (and thunk (lambda () (%operand (thunk)))))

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
      "Like sh-for. BODY takes an item. OTHERWISE takes nothing, or is #f."
      (loop-over item items (%operand (body item)) (as-operand otherwise)))

    (define-syntax sh-for
      (syntax-rules (else)
        "(sh-for name items operand ... [(else operand ...)])
Evaluate the operands with NAME bound to each element of a list or vector.
The else part runs unless the loop is left early."
        ((_ name items body ... (else otherwise ...))
         (loop-over name items (sh-begin body ...) (lambda () (sh-begin otherwise ...))))
        ((_ name items body ...) (loop-over name items (sh-begin body ...) #f))))

    (define (sh-while/proc test body otherwise)
      "Like sh-while. Each argument takes nothing, and OTHERWISE may be #f."
      (loop-while (%condition (test)) (%operand (body)) (as-operand otherwise)))

    (define-syntax sh-while
      (syntax-rules (else)
        "(sh-while test operand ... [(else operand ...)])
Evaluate the operands for as long as TEST holds. The else part runs unless the loop is left early."
        ((_ test body ... (else otherwise ...))
         (loop-while (%condition test) (sh-begin body ...) (lambda () (sh-begin otherwise ...))))
        ((_ test body ...) (loop-while (%condition test) (sh-begin body ...) #f))))

    (define-syntax sh-until
      (syntax-rules ()
        "(sh-until test operand ... [(else operand ...)])
Like sh-while, but for as long as TEST does not hold."
        ((_ test body ...) (sh-while (not (%condition test)) body ...))))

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
         (sh-define-command! '(name . formals) (lambda formals (%used-as dropped (sh-begin first rest ...)))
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
