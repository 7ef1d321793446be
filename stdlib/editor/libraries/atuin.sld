;;; atuin keeps the commands in a database of its own, and Ctrl-R searches it.
(define-library (consh atuin)
  (export atuin-search)
  (import (scheme base) (consh))
  (begin

    (unless (sh-run/ok? {command -v atuin > /dev/null})
      (error "(consh atuin) needs the program atuin, which is not on $PATH"))

    ;; The prompt never waits for the network. `atuin sync` still works when it is typed.
    (define (atuin . words)
      {ATUIN_AUTO_SYNC=false ATUIN_UPDATE_CHECK=false command atuin $words})

    (sh-run/check {global export ATUIN_SESSION=(sh-run/string-rtrim-newlines (atuin "uuid"))})

    (define running "")  ; atuin's id for the command, if it has given one.

    (sh-add-hook! 'before-command
                  (lambda (text)
                    (unless (memv (string-ref text 0) '(#\space #\tab))
                      (set! running (sh-run/string-rtrim-newlines (atuin "history" "start" "--" text))))))

    (sh-add-hook! 'after-command
                  (lambda (text status seconds)
                    (let ((id running))
                      (set! running "")
                      (unless (string=? id "")
                        (sh-run/check (atuin "history" "end" "--exit" (status->exit-code status) "--" id))))))

    (define accept "__atuin_accept__:")  ; Before a choice that is to run at once.

    (define (atuin-search)
      "Replace the line with a command from atuin's history."
      ;; It draws on stdout, and gives the choice on stderr. Only for a shell that it knows does Enter run it.
      (let* ((search (atuin "search" "--interactive" "--" (sh-line)))
             (choice (sh-run/string-rtrim-newlines
                      {{export ATUIN_SHELL=bash; (values search)} 2>&1 > /dev/tty})))
        (cond ((string=? choice ""))
              ((not (ok? (sh-job-status search))) (error choice))
              ((string-prefix? accept choice)
               (sh-line-set! (string-copy choice (string-length accept)))
               (sh-line-accept!))
              (else (sh-line-set! choice)))))

    (sh-bind-key! "ctrl-r" atuin-search)))
