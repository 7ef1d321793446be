;;; Small pieces of syntax: SRFI 2, SRFI 8 and SRFI 26.

(define-library (consh notation)
  (export and-let* receive cut cute <> <...>)
  (import (scheme base))
  (begin
    (define-syntax and-let*
      (syntax-rules ()
        "(and-let* ((name value) ...) body ...)
Like let*, but it gives #f as soon as a value is #f. A clause may also be (test), or a variable."
        ((_ ()) #t)
        ((_ () body ...) (let () body ...))
        ((_ ((name value))) (let ((name value)) name))
        ((_ ((test))) test)
        ((_ (name)) name)
        ((_ ((name value) clause ...) body ...) (let ((name value)) (and name (and-let* (clause ...) body ...))))
        ((_ ((test) clause ...) body ...) (and test (and-let* (clause ...) body ...)))
        ((_ (name clause ...) body ...) (and name (and-let* (clause ...) body ...)))))

    (define-syntax receive
      (syntax-rules ()
        "(receive formals expression body ...)\nEvaluate BODY with FORMALS bound to the values of EXPRESSION."
        ((_ formals expression body ...) (let-values ((formals expression)) body ...))))

    (define-syntax <> (syntax-rules () "Part of cut and cute: a slot for one argument."))

    (define-syntax <...> (syntax-rules () "Part of cut and cute: a slot for all the remaining arguments."))

    ;; Goes through the operands, collecting the bindings, the parameters and the call.
    (define-syntax fill-slots
      (syntax-rules (<> <...> eager)
        ((_ mode bindings parameters call)
         (let bindings (lambda parameters call)))
        ((_ mode bindings (parameter ...) (part ...) <...>)
         (let bindings (lambda (parameter ... . rest) (apply part ... rest))))
        ((_ mode bindings (parameter ...) (part ...) <> operand ...)
         (fill-slots mode bindings (parameter ... slot) (part ... slot) operand ...))
        ((_ eager (binding ...) parameters (part ...) expression operand ...)
         (fill-slots eager (binding ... (value expression)) parameters (part ... value) operand ...))
        ((_ mode bindings parameters (part ...) expression operand ...)
         (fill-slots mode bindings parameters (part ... expression) operand ...))))

    (define-syntax cut
      (syntax-rules ()
        "(cut procedure operand ...)\nA procedure that makes this call, with its arguments in place of each <>."
        ((_ procedure operand ...) (fill-slots lazy () () () procedure operand ...))))

    (define-syntax cute
      (syntax-rules ()
        "(cute procedure operand ...)\nLike cut, but the other operands are evaluated once, now."
        ((_ procedure operand ...) (fill-slots eager () () () procedure operand ...))))))
