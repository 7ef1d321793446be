;;; Loops and procedures under the names that they have in schemesh.

(define-library (schemesh compatibility)
  (export for-list for-glob while until repeat try catch
          get-line get-string-all put-string getenv string-replace-all string-replace-suffix
          sh-eval-file sh-stdin sh-stdout sh-stderr)
  (import (scheme base) (scheme process-context) (consh))
  (begin
    (define-syntax for-list
      (syntax-rules ()
        "(for-list ((name list) ...) body ...)
Evaluate BODY with the names bound to the elements of the lists in step, until the shortest ends.
With one name, also (for-list name list body ...)."
        ((_ () body ...) (void))
        ((_ ((name items) ...) body ...) (for-each (lambda (name ...) body ... (void)) items ...))
        ((_ name items body ...) (for-list ((name items)) body ...))))

    (define-syntax for-glob
      (syntax-rules ()
        "(for-glob ((name {pattern}) ...) body ...)
Like for-list, over the paths that each pattern matches. With one name, also (for-glob name {pattern} body ...)."
        ((_ ((name pattern) ...) body ...) (for-list ((name (shell-glob pattern)) ...) body ...))
        ((_ name pattern body ...) (for-glob ((name pattern)) body ...))))

    (define-syntax while
      (syntax-rules ()
        "(while test body ...)\nEvaluate BODY for as long as TEST holds."
        ((_ test body ...) (let next () (when test (let () body ... (next)))))))

    (define-syntax until
      (syntax-rules ()
        "(until test body ...)\nEvaluate BODY for as long as TEST does not hold."
        ((_ test body ...) (while (not test) body ...))))

    (define-syntax repeat
      (syntax-rules ()
        "(repeat count body ...)\nEvaluate BODY COUNT times."
        ((_ count body ...) (let next ((left count)) (when (> left 0) (let () body ... (next (- left 1))))))))

    (define-syntax catch (syntax-rules () "Part of try."))

    (define-syntax try
      (syntax-rules (catch)
        "(try body ... (catch (name) handler ...))
Evaluate BODY. If it raises a condition, evaluate HANDLER with NAME bound to that."
        ((_ body ... (catch (name))) (try body ... (catch (name) (void))))
        ((_ body ... (catch (name) handler ...)) (guard (name (else (let () handler ...))) body ...))))

    (define (get-line port)
      "The next line of PORT, or the end-of-file object."
      (read-line port))

    (define (get-string-all port)
      "All that is left in PORT, or the end-of-file object if nothing is."
      (let ((text (port->string port)))
        (if (string-null? text) (eof-object) text)))

    (define (put-string port text . options)
      "(put-string port text [start [count]])\nWrite TEXT to PORT, or COUNT characters of it from START."
      (%let-optional options ((start 0) (count (- (string-length text) start)))
        (write-string text port start (+ start count))))

    (define (getenv name)
      "The value of the environment variable NAME, or #f."
      (get-environment-variable name))

    (define (string-replace-all text old new)
      "TEXT with NEW in place of every OLD."
      (string-replace text old new))

    (define (string-replace-suffix text old new)
      "TEXT with NEW in place of OLD if it ends in that, and otherwise TEXT."
      (if (string-suffix? old text)
          (string-append (string-drop-right text (string-length old)) new)
          text))

    (define (sh-eval-file path)
      "Run the file PATH, as source does, and give its status."
      (sh-run/here (sh-cmd "builtin" "source" (path-absolute path))))

    (define (sh-stdin) "A port for the standard input of the current job. It reads bytes too." (sh-port 0))
    (define (sh-stdout) "A port for the standard output of the current job. It writes bytes too." (sh-port 1))
    (define (sh-stderr) "A port for the standard error of the current job. It writes bytes too." (sh-port 2))))
