;;; The commands of structured pipelines. Each joins a source of rows, a filter and a writer, which stream.
(define-library (consh data commands)
  (export)
  (import (scheme base) (consh))
  (begin

    (define (option options name)
      (cond ((assoc name options) => cdr) (else #f)))

    (define (no-more operands fail)
      (unless (null? operands) (fail "too many arguments")))

    (define (some operands what fail)
      (if (null? operands) (fail (string-append "expected " what)) operands))

    (define (closure operands)
      (and (= (length operands) 1) (procedure? (car operands)) (car operands)))

    (define (how-many operands fail)
      (let ((text (if (null? operands) "1" (car operands))))
        (no-more (if (null? operands) '() (cdr operands)) fail)
        (if (and (not (string=? text "")) (string-every (lambda (c) (char<=? #\0 c #\9)) text))
            (string->number text)
            (fail (string-append "expected a number of rows, got " text)))))

    (define (%pass filter . arguments)
      (%write-rows (apply filter (%read-rows) arguments)))

    ;;; Sources

    (%define-stage (dir options paths fail) '("-l" "-a")
      "dir [-l] [-a] [PATH ...]
List files as rows: name, type, size and modified. -l adds mode, user, group, links, inode and target,
and -a shows names that start with a dot. The system's dir is `command dir`."
      (%write-rows (%dir-rows (if (null? paths) '(".") paths) (option options "-l") (option options "-a"))))

    (%define-stage (proc options operands fail) '()
      "proc
List processes as rows: pid, ppid, user, name, status, memory (bytes), cpu (seconds), started and command."
      (no-more operands fail)
      (%write-rows (%proc-rows)))

    (%define-stage (disk options operands fail) '("-a")
      "disk [-a]
List file systems as rows: mount, device, type, size, used, free and percent. -a adds those with no size."
      (no-more operands fail)
      (%write-rows (%disk-rows (option options "-a"))))

    (%define-stage (jobs-rows options operands fail) '()
      "jobs-rows
List the shell's jobs as rows: id, pid, status, code and command. Before a stage such as where, jobs does too."
      (no-more operands fail)
      (%write-rows (%job-rows)))

    (%define-stage (history-rows options operands fail) '()
      "history-rows
List past commands as rows: number, time, directory, status and command. Before a stage such as where,
history does too."
      (no-more operands fail)
      (%write-rows (%history-rows)))

    ;;; Formats

    (define reading-options
      '("--encoding=" "--delimiter=" "--header=" "--no-header" "--no-quotes" "--pad" "--text" "--decimal="))

    (%define-stage (parse options paths fail) (cons "--format=" reading-options)
      "parse [--format FORMAT] [OPTION ...] [FILE ...]
Read files, or stdin, as rows. Unless it is named, the format is told by the extension or the content.
The formats and options are those of `from`."
      (%write-rows (%read-files (if (null? paths) '("-") paths) (option options "--format") options)))

    (%define-stage (from options operands fail) reading-options
      "from [json | json1 | jsonl | csv | tsv | lines | sexp] [OPTION ...]
Read stdin as rows. In json an array gives its elements, and in jsonl it is one row.
  --encoding NAME   such as cp1252. UTF-8, UTF-16 and UTF-32 need no option
  --delimiter CHAR  what separates cells, or `tab`
  --header LINE     the line of the header: all above it is skipped
  --no-header       the fields are column1, column2 and so on
  --no-quotes       a quote is an ordinary character
  --pad             fill short rows with empty cells
  --text            make no cell a number
  --decimal CHAR    numbers are written as 1.234,5 (,) or as 1,234.5 (.)"
      (no-more (if (null? operands) '() (cdr operands)) fail)
      (%write-rows (%read-rows (and (pair? operands) (car operands)) options)))

    (%define-stage (to options operands fail) '("--raw" "--delimiter=" "--no-header" "--width=")
      "to json | json1 | csv | tsv | lines | sexp | table [OPTION ...]
Write rows in a format. json is a row a line, and json1 is one array.
  --raw             put no apostrophe before text that a spreadsheet would run as a formula
  --delimiter CHAR  what separates cells
  --no-header       leave out the names of the fields
  --width COLUMNS   the room for a table"
      (no-more (cdr (some operands "a format" fail)) fail)
      (%write-rows (%read-rows) (car operands) options))

    ;;; Filters

    (%define-stage (where options operands fail) #:values #f
      "where FIELD -eq|-ne|-lt|-le|-gt|-ge|-contains|-matches VALUE | where (lambda (row) ...)
Keep the rows that pass a test. Numbers compare as numbers, and may end in K, M, G or T. -contains looks
for text or for an element of a list, and -matches for a regular expression."
      (cond ((closure operands) => (lambda (keep?) (%pass %rows-filter keep?)))
            ((and (= (length operands) 3) (every string? operands)) (apply %pass %rows-where operands))
            (else (fail "expected a field, a test and a value, or else a procedure"))))

    (%define-stage (each options operands fail) #:values #f
      "each (lambda (row) ...)
Replace each row with what the procedure gives: one value, several by (values ...), or none if it gives void."
      (%pass %rows-map (or (closure operands) (fail "expected a procedure"))))

    (%define-stage (select options fields fail) '()
      "select FIELD ...
Keep only these fields of each row, in this order. a.b reaches inside a, and 'a?' may be absent from all rows."
      (%pass %rows-select (some fields "a field" fail)))

    (%define-stage (sort-by options keys fail) #:values '("-r" "-t")
      "sort-by [-r] [-t] FIELD | (lambda (row) ...) ...
Sort rows, in reverse with -r. Numbers come before text, unless -t makes all of it text. Empty values come last."
      (%pass %rows-sort (some keys "a field or a procedure" fail) (option options "-r") (option options "-t")))

    (%define-stage (group-by options keys fail) #:values '()
      "group-by FIELD | (lambda (row) ...) ...
Give a row for each distinct value, with that value, the `count` of the rows that have it, and those `rows`."
      (%pass %rows-group (some keys "a field or a procedure" fail)))

    (%define-stage (first options operands fail) '()
      "first [N]
Keep the first row, or the first N, and read no further."
      (%pass %rows-slice 0 (how-many operands fail)))

    (%define-stage (skip options operands fail) '()
      "skip [N]
Drop the first row, or the first N."
      (%pass %rows-slice (how-many operands fail) #f))

    (%define-stage (last options operands fail) '()
      "last [N]
Keep the last row, or the last N. The system's last is `command last`."
      (%pass %rows-last (how-many operands fail)))

    ;;; Ways out

    (%define-stage (count options operands fail) '()
      "count
Print the number of rows."
      (no-more operands fail)
      (%write-rows (%rows-count (%read-rows)) "json"))

    (%define-stage (get0 options fields fail) '()
      "get0 [FIELD ...]
Print the values of these fields, or of all, each with a NUL after it, as `xargs -0` takes them."
      (%write-rows (if (null? fields) (%read-rows) (%rows-select (%read-rows) fields)) "lines0"))

    (%define-stage (args options command fail) #f
      "args COMMAND [ARG ...]
Run COMMAND with the values of the rows after its arguments. With no rows it does not run, and with more than
the system lets one command have, it runs several times. Its stdin is empty."
      (some command "a command" fail)
      (let ((rows (%read-rows)))
        (let next ((status (ok)))
          (let ((words (%rows-words rows (%argument-room))))
            (if (null? words)
                status
                (let* ((job (apply sh-cmd (append command words)))
                       (latest (sh-run/here (apply sh-redirect job '(< "/dev/null")))))
                  (next (if (ok? latest) status latest))))))))))
