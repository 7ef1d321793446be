;;; The tests themselves.

;; PASSES? takes a procedure with which to note what it finds. A condition that it lets out fails the test.
(define (run-test place form name passes?)
  (let ((runner (ensured-runner)))
    (define (note! key value)
      (test-result-set! runner key value)
      value)
    (test-result-alist! runner `(,@(if name `((test-name . ,name)) '())
                                 ,@(if place `((source-file . ,(car place)) (source-line . ,(cdr place))) '())
                                 (source-form . ,form)))
    (let ((expected (forecast runner)))
      (when expected (note! 'result-kind expected))
      ((test-runner-on-test-begin runner) runner)
      (let ((kind (cond ((eq? expected 'skip) 'skip)
                        ((guard (condition (#t (note! 'actual-error condition) #f)) (passes? note!))
                         (if expected 'xpass 'pass))
                        (else (if expected 'xfail 'fail)))))
        (note! 'result-kind kind)
        (set-property! runner kind (+ (property runner kind) 1))
        (count-member! runner)
        ((test-runner-on-test-end runner) runner)
        (void)))))

(define-syntax test-case
  (syntax-rules ()
    ((_ form name (note!) verdict) (run-test (%source-place) 'form name (lambda (note!) verdict)))))

(define-syntax test-truth
  (syntax-rules ()
    ((_ form name expression) (test-case form name (note!) (note! 'actual-value (if expression #t #f))))))

(define-syntax test-assert
  (syntax-rules ()
    "(test-assert [name] expression)\nA test that passes if EXPRESSION is true, or is a job that succeeds."
    ((_ expression) (test-truth (test-assert expression) #f expression))
    ((_ name expression) (test-truth (test-assert name expression) name expression))))

(define-syntax test-same
  (syntax-rules ()
    ((_ form same? name expected expression)
     (test-case form name (note!) (same? (note! 'expected-value expected) (note! 'actual-value expression))))
    ((_ form same? expected expression) (test-same form same? #f expected expression))))

(define-syntax test-equal
  (syntax-rules ()
    "(test-equal [name] expected expression)\nA test that passes if the two values are equal?."
    ((_ a b) (test-same (test-equal a b) equal? a b))
    ((_ name a b) (test-same (test-equal name a b) equal? name a b))))

(define-syntax test-eqv
  (syntax-rules ()
    "(test-eqv [name] expected expression)\nA test that passes if the two values are eqv?."
    ((_ a b) (test-same (test-eqv a b) eqv? a b))
    ((_ name a b) (test-same (test-eqv name a b) eqv? name a b))))

(define-syntax test-eq
  (syntax-rules ()
    "(test-eq [name] expected expression)\nA test that passes if the two values are eq?."
    ((_ a b) (test-same (test-eq a b) eq? a b))
    ((_ name a b) (test-same (test-eq name a b) eq? name a b))))

(define (within margin)
  (lambda (a b) (or (= a b) (<= (magnitude (- a b)) margin))))

(define-syntax test-approximate
  (syntax-rules ()
    "(test-approximate [name] expected expression margin)
A test that passes if the two numbers are at most MARGIN apart."
    ((_ a b margin) (test-same (test-approximate a b margin) (within margin) a b))
    ((_ name a b margin) (test-same (test-approximate name a b margin) (within margin) name a b))))

;; Other Schemes have types of error that mean nothing here, so all but a predicate stand for any error.
(define (raises? note! type thunk)
  (note! 'expected-error type)
  (guard (condition (#t (note! 'actual-error condition)
                        (or (not (procedure? type)) (type condition))))
    (note! 'actual-value (%used-as dropped (thunk)))
    #f))

(define-syntax test-raising
  (syntax-rules ()
    ((_ form name type expression) (test-case form name (note!) (raises? note! type (lambda () expression))))))

(define-syntax test-error
  (syntax-rules ()
    "(test-error [name] [predicate] expression)
A test that passes if EXPRESSION raises a condition, which must satisfy PREDICATE unless that is #t."
    ((_ expression) (test-raising (test-error expression) #f #t expression))
    ((_ first expression)
     (let* ((value first) (name (and (string? value) value)))
       (test-raising (test-error first expression) name (if name #t value) expression)))
    ((_ name type expression) (test-raising (test-error name type expression) name type expression))))

(define (test-read-eval-string text)
  "The value of the one expression in TEXT. It is for testing that something is a syntax error."
  (let* ((port (open-input-string text))
         (form (read port)))
    (if (and (not (eof-object? form)) (eof-object? (read port)))
        (eval form (interaction-environment))
        (%expected "one expression" text))))
