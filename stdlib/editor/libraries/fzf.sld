;;; fzf picks commands, files and directories by fuzzy search.
(define-library (consh fzf)
  (export fzf-choose fzf-history fzf-files fzf-directory)
  (import (scheme base) (consh))
  (begin

    (unless (sh-run/ok? {command -v fzf > /dev/null})
      (error "(consh fzf) needs the program fzf, which is not on $PATH"))

    (define (fzf-choose source . options)
      "(fzf-choose source option ...)
The list of what the user picks from SOURCE: a list of strings, or a job that ends each item with NUL."
      (sh-run/string-split-after-nuls
       (sh-or (sh-pipe (if (sh-job? source) source (sh-expr (lambda () (write-items source))))
                       {command fzf --read0 --print0 --height=40% --reverse $options})
              {true})))

    (define (write-items items)
      (for-each (lambda (item) (write-string item) (write-char #\null)) items))

    (define (paths . tests)
      {command find . -mindepth 1 -name '.*' -prune -o $tests -print0 2> /dev/null})

    (define (fzf-history)
      "Replace the line with a command from the history."
      (for-each sh-line-set!
                (fzf-choose (sh-history) "--tiebreak=index" (string-append "--query=" (sh-line)))))

    (define (fzf-files)
      "Insert the paths of files under the current directory. Tab marks several."
      (for-each (lambda (path) (sh-line-insert! (string-append (sh-quote path) " ")))
                (fzf-choose (paths) "--multi")))

    (define (fzf-directory)
      "Go to a directory under the current one."
      (for-each (lambda (path) (sh-run {cd $path}))
                (fzf-choose (paths "-type" "d"))))

    (sh-bind-key! "ctrl-r" fzf-history)
    (sh-bind-key! "ctrl-t" fzf-files)
    (sh-bind-key! "alt-c" fzf-directory)))
