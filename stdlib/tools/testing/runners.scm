;;; A runner holds the state of a suite, and the procedures that hear of each step.

(define-record-type test-runner (new-runner) runner?
  (properties properties-of set-properties!)  ; What the SRFI lets a program read and change.
  (groups groups-of set-groups!)              ; Innermost first.
  (skipped skipped-by set-skipped!)           ; These three are lists of specifiers.
  (doomed doomed-by set-doomed!)              ; The tests that are expected to fail.
  (selected selected-by set-selected!))       ; The only tests to run, unless it is empty.

(define (property runner key) (hash-table-ref (properties-of runner) key))
(define (set-property! runner key value) (hash-table-set! (properties-of runner) key value))

(define-syntax define-properties
  (syntax-rules ()
    ((_ (key reader help writer writer-help) ...)
     (begin (define (reader runner) help (property runner 'key)) ...
            (define (writer runner value) writer-help (set-property! runner 'key value)) ...))))

(define-properties
  (pass test-runner-pass-count "How many tests have passed as expected."
        test-runner-pass-count! "Set the number of tests that have passed as expected.")
  (fail test-runner-fail-count "How many tests have failed unexpectedly."
        test-runner-fail-count! "Set the number of tests that have failed unexpectedly.")
  (xpass test-runner-xpass-count "How many tests have passed that were expected to fail."
         test-runner-xpass-count! "Set the number of tests that have passed unexpectedly.")
  (xfail test-runner-xfail-count "How many tests have failed as expected."
         test-runner-xfail-count! "Set the number of tests that have failed as expected.")
  (skip test-runner-skip-count "How many tests have been skipped."
        test-runner-skip-count! "Set the number of tests that have been skipped.")
  (result test-result-alist "All that is known of the latest test, as an association list."
          test-result-alist! "Make the association list VALUE all that is known of the latest test.")
  (aux-value test-runner-aux-value "What test-runner-aux-value! has kept in RUNNER."
             test-runner-aux-value! "Keep any VALUE in RUNNER.")
  (on-test-begin test-runner-on-test-begin "The procedure that gets RUNNER before each test."
                 test-runner-on-test-begin! "Have (VALUE runner) called before each test.")
  (on-test-end test-runner-on-test-end "The procedure that gets RUNNER after each test."
               test-runner-on-test-end! "Have (VALUE runner) called after each test.")
  (on-group-begin test-runner-on-group-begin "The procedure that test-begin calls."
                  test-runner-on-group-begin! "Have test-begin call (VALUE runner name count).")
  (on-group-end test-runner-on-group-end "The procedure that test-end calls."
                test-runner-on-group-end! "Have test-end call (VALUE runner).")
  (on-bad-count test-runner-on-bad-count "The procedure that hears of a group with the wrong number of tests."
                test-runner-on-bad-count! "Have (VALUE runner actual expected) hear of a wrong number of tests.")
  (on-bad-end-name test-runner-on-bad-end-name "The procedure that hears of a test-end with the wrong name."
                   test-runner-on-bad-end-name! "Have (VALUE runner begin-name end-name) hear of a wrong name.")
  (on-final test-runner-on-final "The procedure that the outermost test-end calls."
            test-runner-on-final! "Have the outermost test-end call (VALUE runner)."))

(define kinds '(pass fail xpass xfail skip))

(define (test-runner? value)
  "Whether VALUE is a test runner."
  (runner? value))

(define (test-runner-reset runner)
  "Make RUNNER forget its counts, groups and results. It keeps its procedures."
  (for-each (cut set-property! runner <> 0) kinds)
  (test-result-clear runner)
  (for-each (lambda (set-list!) (set-list! runner '())) (list set-groups! set-skipped! set-doomed! set-selected!)))

(define (runner-with properties)
  (let ((runner (new-runner)))
    (set-properties! runner (alist->hash-table (alist-cons 'aux-value #f properties)))
    (test-runner-reset runner)
    runner))

(define (test-runner-null)
  "A new runner that counts results and reports nothing."
  (runner-with (map (cut cons <> (lambda arguments #f))
                    '(on-test-begin on-test-end on-group-begin on-group-end on-bad-count on-bad-end-name on-final))))

(define (test-runner-simple)
  "A new runner that prints each failure and a summary, and makes the script fail if a test does."
  (runner-with `((on-test-begin . ,test-on-test-begin-simple) (on-test-end . ,test-on-test-end-simple)
                 (on-group-begin . ,test-on-group-begin-simple) (on-group-end . ,test-on-group-end-simple)
                 (on-bad-count . ,test-on-bad-count-simple) (on-bad-end-name . ,test-on-bad-end-name-simple)
                 (on-final . ,test-on-final-simple))))

(%test-runner-factory test-runner-simple)

(define (test-runner-create)
  "A new runner from the procedure that test-runner-factory holds."
  ((%test-runner-factory)))

(define (test-runner-get)
  "The current runner. It is an error if there is none."
  (or (%test-runner) (error "there is no test runner; test-begin makes one")))

(define (ensured-runner)
  (unless (%test-runner) (%test-runner (test-runner-create)))
  (%test-runner))

(define-syntax test-with-runner
  (syntax-rules ()
    "(test-with-runner runner body ...)\nEvaluate BODY with RUNNER as the current runner."
    ((_ runner body ...) (parameterize ((%test-runner runner)) body ...))))

;;; The latest result

(define (test-result-ref runner key . default)
  "(test-result-ref runner key [default])
What is known of the latest test under KEY, such as source-line, expected-value or actual-value."
  (cond ((assq key (test-result-alist runner)) => cdr)
        (else (%optional default #f))))

(define (test-result-remove runner key)
  "Forget what is known of the latest test under KEY."
  (test-result-alist! runner (alist-delete key (test-result-alist runner))))

(define (test-result-set! runner key value)
  "Note VALUE under KEY for the latest test."
  (test-result-alist! runner (alist-cons key value (alist-delete key (test-result-alist runner)))))

(define (test-result-clear runner)
  "Forget all that is known of the latest test."
  (test-result-alist! runner '()))

(define (test-result-kind . runner)
  "(test-result-kind [runner])\nHow the latest test came out: pass, fail, xpass, xfail or skip."
  (test-result-ref (or (%optional runner #f) (test-runner-get)) 'result-kind))

(define (test-passed? . runner)
  "(test-passed? [runner])\nWhether the latest test passed, as expected or not."
  (and (memq (apply test-result-kind runner) '(pass xpass)) #t))

(define (test-runner-test-name runner)
  "The name of the latest test or group, or else the empty string."
  (test-result-ref runner 'test-name ""))
