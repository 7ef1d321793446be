;;; Shows the calls of procedures, by storing wrappers in the program's variables.
(define-library (consh tracing)
  (export trace untrace)
  (import (scheme base) (scheme eval) (scheme repl) (scheme write) (consh))
  (begin

    (define traced '())  ; A list of (name wrapper original).
    (define depth (make-parameter 0))
    (define deepest-indentation 20)

    (define (value-of name) (eval name (interaction-environment)))
    (define (store! name value) (eval `(set! ,name ',value) (interaction-environment)))

    ;; A name that has been defined again since is no longer traced.
    (define (is-current? entry) (eq? (value-of (car entry)) (cadr entry)))

    (define (show arrow data)
      (let ((port (current-error-port)))
        (do ((level 0 (+ level 1))) ((= level (min (depth) deepest-indentation)))
          (write-string "| " port))
        (when (> (depth) deepest-indentation)
          (write-string (string-append "[" (number->string (depth)) "] ") port))
        (write-string arrow port)
        (for-each (lambda (datum) (write-string " " port) (write datum port)) data)
        (newline port)))

    (define (wrap name procedure)
      (lambda arguments
        "A procedure that is being traced. untrace brings back its own help."
        (show ">" (list (cons name arguments)))
        (%watched (lambda () (parameterize ((depth (+ (depth) 1))) (apply procedure arguments)))
                  (lambda results (show "<" results)))))

    (define (names-of who procedure)
      (let ((names (%variables-holding procedure)))
        (when (null? names)
          (error (string-append who ": expected a procedure that has a name at top level, got") procedure))
        names))

    (define (trace . procedures)
      "(trace procedure ...)
Show each call of the PROCEDUREs and its value on stderr, indented by depth. Gives the names of all that are traced."
      (set! traced (filter is-current? traced))
      (for-each (lambda (name)
                  (unless (assq name traced)
                    (let* ((original (value-of name)) (wrapper (wrap name original)))
                      (store! name wrapper)
                      (set! traced (append traced (list (list name wrapper original)))))))
                (append-map (lambda (procedure) (names-of "trace" procedure)) procedures))
      (map car traced))

    (define (untrace . procedures)
      "(untrace procedure ...)
Undo trace for the PROCEDUREs, or for all. Gives the names of those that are still traced."
      (let ((names (append-map (lambda (procedure) (names-of "untrace" procedure)) procedures)))
        (let-values (((ended kept) (partition (lambda (entry) (or (null? names) (memq (car entry) names)))
                                              (filter is-current? traced))))
          (for-each (lambda (entry) (store! (car entry) (list-ref entry 2))) ended)
          (set! traced kept)
          (map car kept))))))
