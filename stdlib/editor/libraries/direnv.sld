;;; direnv sets the variables of a directory's .envrc while you are in it.
(define-library (consh direnv)
  (export direnv-update!)
  (import (scheme base) (consh))
  (begin

    (unless (sh-run/ok? {command -v direnv > /dev/null})
      (error "(consh direnv) needs the program direnv, which is not on $PATH"))

    (define (direnv-update! . ignored)
      "(direnv-update!)
Load or unload variables as direnv says for the current directory."
      ;; direnv's text for bash is only export and unset with quoted words. It fails for a blocked
      ;; .envrc, and still says what to unload.
      (let ((changes (sh-run/string {command direnv export bash || true})))
        (sh-run/check {global eval $changes})))

    (sh-add-hook! 'change-directory direnv-update!)
    (sh-add-hook! 'before-prompt direnv-update!)))
