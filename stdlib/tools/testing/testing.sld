;;; Test suites: SRFI 64.

(define-library (consh testing)
  (export test-begin test-end test-group test-group-with-cleanup
          test-assert test-equal test-eqv test-eq test-approximate test-error test-read-eval-string
          test-skip test-expect-fail test-match-name test-match-nth test-match-any test-match-all
          test-apply test-with-runner
          (rename %test-runner test-runner-current) (rename %test-runner-factory test-runner-factory)
          test-runner? test-runner-get test-runner-null test-runner-simple
          test-runner-create test-runner-reset
          test-result-kind test-passed? test-result-ref test-result-set! test-result-remove test-result-clear
          test-result-alist test-result-alist!
          test-runner-test-name test-runner-group-path test-runner-group-stack
          test-runner-aux-value test-runner-aux-value!
          test-runner-pass-count test-runner-fail-count test-runner-xpass-count test-runner-xfail-count
          test-runner-skip-count
          test-runner-pass-count! test-runner-fail-count! test-runner-xpass-count! test-runner-xfail-count!
          test-runner-skip-count!
          test-runner-on-test-begin test-runner-on-test-end test-runner-on-group-begin test-runner-on-group-end
          test-runner-on-bad-count test-runner-on-bad-end-name test-runner-on-final
          test-runner-on-test-begin! test-runner-on-test-end! test-runner-on-group-begin!
          test-runner-on-group-end! test-runner-on-bad-count! test-runner-on-bad-end-name! test-runner-on-final!
          test-on-test-begin-simple test-on-test-end-simple test-on-group-begin-simple test-on-group-end-simple
          test-on-bad-count-simple test-on-bad-end-name-simple test-on-final-simple)
  (import (scheme base) (scheme complex) (scheme eval) (scheme read) (scheme repl) (consh))
  (include "runners.scm" "reports.scm" "groups.scm" "checks.scm"))
