;;; starship draws the prompts.
(define-library (consh starship)
  (export)
  (import (scheme base) (consh))
  (begin

    (unless (sh-run/ok? {command -v starship > /dev/null})
      (error "(consh starship) needs the program starship, which is not on $PATH"))

    (define milliseconds 0)  ; That the last command took.
    (sh-add-hook! 'after-command
                  (lambda (text status seconds) (set! milliseconds (exact (round (* 1000 seconds))))))

    ;; For a shell that it knows, starship would wrap its codes in that shell's own escapes.
    (define (starship . options)
      (let ((code (status->exit-code (sh-last-status))))
        (sh-styled "ansi"
                   (sh-run/string {STARSHIP_SHELL=consh command starship prompt $options --status=$code \
                                     --cmd-duration=$milliseconds --jobs=(length (sh-jobs)) \
                                     --terminal-width=${COLUMNS:-80} --logical-path=(sh-cwd)}))))

    ;; The right prompt is made last, and a duration is shown only once.
    (sh-set-prompt! starship)
    (sh-set-right-prompt! (lambda ()
                            (let ((text (starship "--right")))
                              (set! milliseconds 0)
                              text)))))
