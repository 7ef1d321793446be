;;; Groups of tests, and the choice of which tests run.

(define-record-type group (make-group name expected tests-before skipped doomed members) group?
  (name group-name)
  (expected group-expected)          ; The number of tests, or #f.
  (tests-before group-tests-before)
  (skipped group-skipped)            ; The specifiers from outside, to go back to.
  (doomed group-doomed)
  (members group-members set-group-members!))

(define (test-runner-group-stack runner)
  "The names of the groups that RUNNER is in, innermost first."
  (map group-name (groups-of runner)))

(define (test-runner-group-path runner)
  "The names of the groups that RUNNER is in, outermost first."
  (reverse (test-runner-group-stack runner)))

(define (tests-so-far runner)
  (apply + (map (cut property runner <>) kinds)))

(define (count-member! runner)
  (when (pair? (groups-of runner))
    (let ((group (car (groups-of runner))))
      (set-group-members! group (+ (group-members group) 1)))))

(define (test-begin name . count)
  "(test-begin name [count])\nStart a group of tests, which must have COUNT of them."
  (let ((runner (ensured-runner))
        (expected (%optional count #f)))
    ((test-runner-on-group-begin runner) runner name expected)
    (count-member! runner)
    (set-groups! runner (cons (make-group name expected (tests-so-far runner) (skipped-by runner) (doomed-by runner) 0)
                              (groups-of runner)))))

;; The SRFI counts an inner group as one test. Suites written for its sample code count the tests in that too.
(define (check-count runner group)
  (let ((expected (group-expected group))
        (tests (- (tests-so-far runner) (group-tests-before group))))
    (when (and expected (not (= expected tests)) (not (= expected (group-members group))))
      ((test-runner-on-bad-count runner) runner (group-members group) expected))))

(define (test-end . name)
  "(test-end [name])\nEnd the innermost group, which must be called NAME. The outermost prints a summary."
  (let* ((runner (test-runner-get))
         (group (if (null? (groups-of runner)) (error "test-end: no group has begun") (car (groups-of runner))))
         (end-name (%optional name #f)))
    (when (and end-name (not (equal? end-name (group-name group))))
      ((test-runner-on-bad-end-name runner) runner (group-name group) end-name))
    (check-count runner group)
    ((test-runner-on-group-end runner) runner)
    (set-skipped! runner (group-skipped group))
    (set-doomed! runner (group-doomed group))
    (set-groups! runner (cdr (groups-of runner)))
    (when (null? (groups-of runner))
      ((test-runner-on-final runner) runner))
    (void)))

(define (run-group name thunk)
  (let ((runner (ensured-runner)))
    (test-result-alist! runner `((test-name . ,name)))
    (if (eq? (forecast runner) 'skip)
        (count-member! runner)
        (dynamic-wind (lambda () (test-begin name)) thunk (lambda () (test-end name))))))

(define-syntax test-group
  (syntax-rules ()
    "(test-group name body ...)\nEvaluate BODY between test-begin and test-end, unless the group is to be skipped."
    ((_ name body ...) (run-group name (lambda () body ... (void))))))

(define-syntax test-group-with-cleanup
  (syntax-rules ()
    "(test-group-with-cleanup name body ... cleanup)\nLike test-group, and CLEANUP is evaluated however BODY ends."
    ((_ name body ... cleanup) (test-group name (with-cleanup cleanup body ...)))))

;; The clean-up sees the definitions that the body starts with.
(define-syntax with-cleanup
  (syntax-rules (define)
    ((_ cleanup (define . definition) body ...) (let () (define . definition) (with-cleanup cleanup body ...)))
    ((_ cleanup body ...) (dynamic-wind void (lambda () body ... (void)) (lambda () cleanup)))))

;;; A specifier is a procedure of the runner. It may keep a count, so each is asked about every test.

(define (test-match-name name)
  "A specifier for the tests and groups that are called NAME."
  (lambda (runner) (equal? name (test-runner-test-name runner))))

(define (test-match-nth position . count)
  "(test-match-nth position [count])\nA specifier for COUNT tests, or one, from POSITION on. The next test is 1."
  (let ((seen 0) (end (+ position (%optional count 1))))
    (lambda (runner)
      (set! seen (+ seen 1))
      (and (<= position seen) (< seen end)))))

(define (specifier value)
  (cond ((procedure? value) value)
        ((string? value) (test-match-name value))
        ((exact-integer? value) (test-match-nth 1 value))
        (else (%expected "a procedure, a name or a count" value))))

(define (answers specifiers runner)
  (map (lambda (matches?) (matches? runner)) specifiers))

(define (matches-any? specifiers runner)
  (and (any values (answers specifiers runner)) #t))

(define (test-match-any . specifiers)
  "A specifier for the tests that any of SPECIFIERS matches."
  (cute matches-any? (map specifier specifiers) <>))

(define (test-match-all . specifiers)
  "A specifier for the tests that all of SPECIFIERS match."
  (let ((specifiers (map specifier specifiers)))
    (lambda (runner) (not (memq #f (answers specifiers runner))))))

(define (test-skip specifier . more)
  "Until the group ends, skip the tests that SPECIFIER matches: a name, a count of the next tests, or a procedure."
  (let ((runner (ensured-runner)))
    (set-skipped! runner (cons (apply test-match-all specifier more) (skipped-by runner)))))

(define (test-expect-fail specifier . more)
  "Until the group ends, expect the tests that SPECIFIER matches to fail. It is as for test-skip."
  (let ((runner (ensured-runner)))
    (set-doomed! runner (cons (apply test-match-all specifier more) (doomed-by runner)))))

;; What is known of a test before it runs: skip, xfail or #f.
(define (forecast runner)
  (cond ((and (pair? (selected-by runner)) (not (matches-any? (selected-by runner) runner))) 'skip)
        ((matches-any? (skipped-by runner) runner) 'skip)
        ((matches-any? (doomed-by runner) runner) 'xfail)
        (else #f)))

(define (test-apply first . rest)
  "(test-apply [runner] specifier ... thunk)
Call THUNK, and run only those of its tests that one of the specifiers matches."
  (cond ((test-runner? first) (test-with-runner first (apply test-apply rest)))
        ((%test-runner)
         => (lambda (runner)
              (let* ((arguments (cons first rest))
                     (outside (selected-by runner))
                     (inside (append (map specifier (drop-right arguments 1)) outside)))
                (dynamic-wind (lambda () (set-selected! runner inside))
                              (last arguments)
                              (lambda () (set-selected! runner outside))))))
        (else (apply test-apply (test-runner-create) first rest))))
