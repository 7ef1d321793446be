;;; What the simple runner says.

(define (test-on-test-begin-simple runner)
  "What the simple runner does before a test: nothing."
  #f)

(define (test-on-group-begin-simple runner name count)
  "What the simple runner does at test-begin: it names the outermost group."
  (when (null? (groups-of runner))
    (printf "%%%% Starting test ~a~%" name)))

(define (test-on-group-end-simple runner)
  "What the simple runner does at test-end: nothing."
  #f)

(define (condition->string condition)
  (if (error-object? condition)
      (string-join (cons (format "~a" (error-object-message condition))
                         (map (cut format "~s" <>) (error-object-irritants condition))))
      (format "~s" condition)))

(define (test-on-test-end-simple runner)
  "What the simple runner does after a test: it shows a failure with its place and values, and fails the script."
  (define (known key) (assq key (test-result-alist runner)))
  (define (show label key ->string)
    (when (known key) (printf "  ~10a~a~%" label (->string (cdr (known key))))))
  (define written (cut format "~s" <>))
  (when (memq (test-result-kind runner) '(fail xpass))
    (%fail-at-exit!)
    (when (known 'source-file)
      (printf "~a:~a: " (test-result-ref runner 'source-file) (test-result-ref runner 'source-line)))
    (printf "~a ~a~%"
            (if (test-passed? runner) "XPASS" "FAIL")
            (test-result-ref runner 'test-name (written (test-result-ref runner 'source-form))))
    (show "expected:" 'expected-value written)
    (show "expected:" 'expected-error (lambda (type) (if (eq? type #t) "an error" (format "an error of ~s" type))))
    (show "actual:" 'actual-value written)
    (show "raised:" 'actual-error condition->string)))

(define (test-on-bad-count-simple runner actual expected)
  "What the simple runner does if a group has the wrong number of tests: it says so, and fails the script."
  (%fail-at-exit!)
  (printf "FAIL ~a: expected ~a tests, and there were ~a~%" (car (test-runner-group-stack runner)) expected actual))

(define (test-on-bad-end-name-simple runner begin-name end-name)
  "What the simple runner does if test-end has the wrong name: it raises an error."
  (error (format "test-end: the group is called ~s, not ~s" begin-name end-name)))

(define (test-on-final-simple runner)
  "What the simple runner does at the outermost test-end: it prints the counts."
  (when (positive? (+ (test-runner-fail-count runner) (test-runner-xpass-count runner)))
    (%fail-at-exit!))
  (for-each (lambda (kind label)
              (when (positive? (property runner kind))
                (printf "# of ~21a~a~%" label (property runner kind))))
            '(pass xfail xpass fail skip)
            '("expected passes" "expected failures" "unexpected successes" "unexpected failures" "skipped tests")))



(%heed-failed-tests!)
