;;; A declarative command line. One description gives the variables, --help, the usage errors and Tab.

(define-library (consh options)
  (export define-options define-command/options)
  (import (scheme base) (scheme char) (scheme inexact) (scheme process-context) (consh))
  (include "interfaces.scm" "parsing.scm" "usage.scm" "completion.scm")
  (begin
    ;; What `parse` gives, or else the status to end with, once the help or the mistake has been shown.
    (define (parse-or-explain interface words)
      (let ((state (scan interface words)))
        (if (wants-help? state)
            (begin (write-string (string-append "usage: " (help-text (state-path state)))) (ok 0))
            (call/cc
             (lambda (return)
               (parse state (lambda (path message)
                              (write-string (complaint path message) (current-error-port))
                              (return (failed 2)))))))))

    ;; What is left of the latest parse, from the definition of its variables until its subcommand starts.
    (define inner-levels '())

    (define (parse-own-arguments interface)
      (let ((levels (parse-or-explain interface (cdr (command-line)))))
        (when (status? levels) (%leave levels))
        (set! inner-levels (cdr levels))
        (apply values (cdar levels))))

    (define (install-command! interface action)
      (sh-define-command! (string->symbol (interface-name interface))
                          (lambda words
                            (let ((levels (parse-or-explain interface words)))
                              (if (status? levels) levels (%used-as dropped (action levels)))))
                          (help-text (list interface)))
      (when (%interactive?)
        (sh-set-completer! (interface-name interface) (cut completions interface <> <>))))

    ;;; Each form is gone through twice: by `describe` for its interface, and by `perform` for its code.

    ;; Ends in (next argument ... (form ...) (subcommand ...)), with the forms that are no subcommand first.
    (define-syntax sift
      (syntax-rules (subcommand)
        ((_ (next ...) () forms subcommands) (next ... forms subcommands))
        ((_ next ((subcommand (name clause ...) body ...) . rest) forms (earlier ...))
         (sift next rest forms (earlier ... ((name clause ...) body ...))))
        ((_ next ((subcommand . parts) . rest) forms subcommands)
         (syntax-error "a subcommand is written (subcommand (name clause ...) [help] body ...)"))
        ((_ next (form . rest) (earlier ...) subcommands) (sift next rest (earlier ... form) subcommands))))

    (define-syntax opening-string
      (syntax-rules ()
        ((_) #f)
        ((_ (part . parts) . rest) #f)
        ((_ atom . rest) (and (string? 'atom) 'atom))))

    (define-syntax describe
      (syntax-rules ()
        ((_ name ((variable spelling detail ...) ...) (form ...) (((inner clause ...) body ...) ...))
         (make-interface name (opening-string form ...)
                         (list (%describe-parameter 'variable spelling (list detail ...)) ...)
                         (list (sift (describe (format "~a" 'inner) (clause ...)) (body ...) () ()) ...)))
        ((_ . rest)
         (syntax-error "an option or operand is written (variable spelling [help] #:keyword value ...)"))))

    (define-syntax perform
      (syntax-rules ()
        ((_ levels ((variable . details) ...) (form ...) subcommands)
         (receive (variable ...) (apply values (cdar levels))
           (and-dispatch (cdr levels) (form ...) subcommands)))))

    (define-syntax and-dispatch
      (syntax-rules ()
        ((_ levels (form ...) ()) (sh-begin form ...))
        ((_ levels (form ...) (((name clause ...) body ...) ...))
         (let ((inner levels))
           (sh-begin form ...
                     (cond ((string=? (caar inner) (format "~a" 'name))
                            (sift (perform inner (clause ...)) (body ...) () ()))
                           ...))))))

    (define-syntax define-command/options
      (syntax-rules ()
        "(define-command/options (name clause ...) [help] body ... subcommand ...)
Like define-command, with a command line that gives it --help, usage errors and Tab completion.
The clauses and subcommands are as for define-options. BODY runs ahead of a subcommand."
        ((_ (name clause ...) form ...)
         (install-command! (sift (describe (format "~a" 'name) (clause ...)) (form ...) () ())
                           (lambda (levels) (sift (perform levels (clause ...)) (form ...) () ()))))))

    (define-syntax define-parsed
      (syntax-rules ()
        ((_ help ((variable . details) ...) ())
         (define-values (variable ...)
           (parse-own-arguments (describe (%running-name) ((variable . details) ...) help ()))))
        ((_ help ((variable . details) ...) subcommands)
         (begin
           (define-values (variable ...)
             (parse-own-arguments (describe (%running-name) ((variable . details) ...) help subcommands)))
           (and-dispatch inner-levels () subcommands)))
        ((_ help clauses subcommands) (describe "" clauses help subcommands))))

    (define-syntax define-options
      (syntax-rules ()
        "(define-options [help] (variable spelling [help] #:keyword value ...) ... subcommand ...)
Parse the script's command line, in place of getopt, and define a variable for each option and operand.
It answers --help, and a mistake ends the script with status 2. The spelling says what the variable holds:
  \"-n --dry-run\"         a flag: #t or #f          \"-v --verbose ...\"     how often the flag is given
  \"-o --output FILE\"     a value, or #f            \"-I --include DIR ...\"  a list of values
  \"SOURCE\"  \"[TARGET]\"   an operand, or #f         \"FILE ...\"  \"[FILE ...]\"  a list of operands
The keywords are #:default value, #:required #t, #:choices list, and #:type 'integer, 'number, or a procedure
that converts the text or gives #f. A default that is a number implies its type.
Each (subcommand (name clause ...) [help] body ...) has clauses of its own, and the one that is named runs."
        ((_ (part . parts) form ...) (sift (define-parsed ()) ((part . parts) form ...) () ()))
        ((_ help form ...) (sift (define-parsed (help)) (form ...) () ()))
        ((_) (define-parsed () () ()))))))
