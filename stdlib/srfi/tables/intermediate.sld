;;; Hash tables with comparators: SRFI 125. They are the tables of SRFI 69, whose procedures go by `plain-` here.

(define-library (consh intermediate-tables)
  (export make-hash-table hash-table hash-table-unfold alist->hash-table
          hash-table? hash-table-contains? hash-table-empty? hash-table=? hash-table-mutable?
          hash-table-ref hash-table-ref/default hash-table-set! hash-table-delete! hash-table-intern!
          hash-table-update! hash-table-update!/default hash-table-pop! hash-table-clear!
          hash-table-size hash-table-keys hash-table-values hash-table-entries hash-table-find hash-table-count
          hash-table-map hash-table-for-each hash-table-map! hash-table-map->list hash-table-fold
          hash-table-prune! hash-table-copy hash-table-empty-copy hash-table->alist
          hash-table-union! hash-table-intersection! hash-table-difference! hash-table-xor!
          hash string-hash string-ci-hash hash-by-identity hash-table-equivalence-function
          hash-table-hash-function hash-table-exists?
          (rename hash-table-for-each hash-table-walk) (rename hash-table-union! hash-table-merge!))
  (import (scheme base)
          (only (srfi 128) comparator? comparator-equality-predicate comparator-hash-function comparator-hashable?
                make-default-comparator default-hash =?)
          (except (consh) make-hash-table alist->hash-table hash-table-set! hash-table-delete! hash-table-update!
                  hash-table-count hash-table-fold hash-table-copy)
          (prefix (only (consh) make-hash-table hash-table-set! hash-table-delete! hash-table-fold hash-table-copy)
                  plain-))
  (begin

    ;;; Making tables

    (define default=? (comparator-equality-predicate (make-default-comparator)))

    (define (make-hash-table . options)
      "(make-hash-table comparator hint ...)
(make-hash-table same? [hash] hint ...)
A new table that keeps its entries in the order they came. Weak and thread-safe tables are refused."
      (let ((hint (find (cut memq <> '(weak-keys weak-values ephemeral-keys ephemeral-values thread-safe)) options)))
        (when hint (error "make-hash-table: this kind of table is not supported:" hint)))
      (cond ((null? options) (plain-make-hash-table))
            ((comparator? (car options))
             (let ((same? (comparator-equality-predicate (car options))))
               (cond ((eq? same? default=?) (%make-default-table default=? default-hash))
                     ((comparator-hashable? (car options))
                      (plain-make-hash-table same? (comparator-hash-function (car options))))
                     (else (plain-make-hash-table same?)))))
            ((not (procedure? (car options))) (%expected "a comparator or an equality predicate" (car options)))
            ((and (pair? (cdr options)) (procedure? (cadr options)))
             (plain-make-hash-table (car options) (cadr options)))
            (else (plain-make-hash-table (car options)))))

    (define (hash-table comparator . entries)
      "(hash-table comparator key value ...)\nAn immutable table of these keys and values."
      (let ((table (make-hash-table comparator)))
        (set-each! table entries)
        (%table-freeze! table)))

    (define (hash-table-unfold stop? entry-of next seed . options)
      "A new table with the key and value that ENTRY-OF gives for SEED, (NEXT seed) and so on until STOP?.
OPTIONS are as for make-hash-table."
      (do ((table (apply make-hash-table options))
           (seed seed (next seed)))
          ((stop? seed) table)
        (receive (key value) (entry-of seed)
          (plain-hash-table-set! table key value))))

    (define (alist->hash-table alist . options)
      "A new table of the pairs in ALIST, where a key's first value counts. OPTIONS are as for make-hash-table."
      (let ((table (apply make-hash-table options)))
        (for-each (lambda (entry) (add-if-new! table (car entry) (cdr entry))) alist)
        table))

    (define (hash-table-copy table . mutable?)
      "(hash-table-copy table [mutable?])\nA new table with the same entries. It is immutable unless MUTABLE? is true."
      (let ((copy (plain-hash-table-copy table)))
        (if (%optional mutable? #f) copy (%table-freeze! copy))))

    (define (hash-table-empty-copy table)
      "A new empty table that compares keys as TABLE does."
      (let ((copy (plain-hash-table-copy table)))
        (hash-table-clear! copy)
        copy))

    ;;; Questions

    (define (hash-table-empty? table)
      "Whether TABLE has no entries."
      (zero? (hash-table-size table)))

    (define (hash-table-mutable? table)
      "Whether TABLE can be changed."
      (not (%table-frozen? table)))

    (define (hash-table=? comparator a b)
      "Whether the tables A and B have the same keys, with values that are the same to COMPARATOR."
      (and (= (hash-table-size a) (hash-table-size b))
           (every (lambda (key value) (hash-table-ref b key (lambda () #f) (cut =? comparator value <>)))
                  (hash-table-keys a) (hash-table-values a))
           #t))

    ;;; Changing entries

    (define (set-each! table entries)
      (when (odd? (length entries))
        (%expected "a value after the key" (last entries)))
      (do ((entries entries (cddr entries))) ((null? entries))
        (plain-hash-table-set! table (car entries) (cadr entries))))

    (define (add-if-new! table key value)
      (unless (hash-table-contains? table key)
        (plain-hash-table-set! table key value)))

    (define (hash-table-set! table . entries)
      "(hash-table-set! table key value ...)\nMake each VALUE the value for its KEY."
      (if (and (pair? entries) (pair? (cdr entries)) (null? (cddr entries)))
          (plain-hash-table-set! table (car entries) (cadr entries))
          (set-each! table entries)))

    (define (hash-table-delete! table . keys)
      "Remove KEYS and their values, and give the number that were there."
      (let ((size (hash-table-size table)))
        (for-each (cut plain-hash-table-delete! table <>) keys)
        (- size (hash-table-size table))))

    (define (hash-table-intern! table key make-value)
      "The value for KEY. If there is none, what MAKE-VALUE gives becomes that."
      (hash-table-ref table key (lambda ()
                                  (let ((value (make-value)))
                                    (plain-hash-table-set! table key value)
                                    value))))

    (define (hash-table-update! table key procedure . fail+succeed)
      "(hash-table-update! table key procedure [fail [succeed]])
Replace the value for KEY by PROCEDURE of what hash-table-ref gives."
      (plain-hash-table-set! table key (procedure (apply hash-table-ref table key fail+succeed))))

    (define (hash-table-pop! table)
      "Remove the newest entry of TABLE, and give its key and value."
      (%table-pop! table))

    ;;; Each entry in turn, oldest first

    (define (hash-table-entries table)
      "Two values: a list of the keys of TABLE, and a list of their values."
      (values (hash-table-keys table) (hash-table-values table)))

    (define (hash-table-find test table fail)
      "The first true result of (TEST key value), or else what FAIL gives."
      (or (any test (hash-table-keys table) (hash-table-values table)) (fail)))

    (define (hash-table-count accept? . table)
      "(hash-table-count [accept?] table)\nHow many entries satisfy (ACCEPT? key value)."
      (if (null? table)
          (hash-table-size accept?)
          (receive (keys items) (hash-table-entries (%optional table #f))
            (count accept? keys items))))

    (define (hash-table-map->list procedure table)
      "A list of (PROCEDURE key value) for each entry."
      (map procedure (hash-table-keys table) (hash-table-values table)))

    (define (hash-table-for-each procedure table)
      "Call (PROCEDURE key value) on each entry. TABLE may also come first."
      (if (hash-table? procedure) (hash-table-walk procedure table) (hash-table-walk table procedure)))

    (define (hash-table-fold combine seed table)
      "Call (COMBINE key value result) on each entry. The first result is SEED. TABLE may also come first."
      (if (hash-table? combine)
          (plain-hash-table-fold combine seed table)
          (plain-hash-table-fold table combine seed)))

    (define (hash-table-map! procedure table)
      "Replace each value by (PROCEDURE key value)."
      (hash-table-walk table (lambda (key value) (plain-hash-table-set! table key (procedure key value)))))

    (define (hash-table-map procedure table)
      "A new table with the keys of TABLE, and PROCEDURE of each value."
      (let ((copy (plain-hash-table-copy table)))
        (hash-table-map! (lambda (key value) (procedure value)) copy)
        copy))

    (define (hash-table-prune! unwanted? table)
      "Remove each entry that satisfies (UNWANTED? key value)."
      (hash-table-walk table (lambda (key value) (when (unwanted? key value) (plain-hash-table-delete! table key)))))

    ;;; Tables as sets of keys

    (define (hash-table-union! table other)
      "Add to TABLE the entries of OTHER whose keys it lacks, and give TABLE."
      (hash-table-walk other (cut add-if-new! table <> <>))
      table)

    (define (hash-table-intersection! table other)
      "Remove from TABLE the keys that OTHER lacks, and give TABLE."
      (hash-table-prune! (lambda (key value) (not (hash-table-contains? other key))) table)
      table)

    (define (hash-table-difference! table other)
      "Remove from TABLE the keys that OTHER has, and give TABLE."
      (hash-table-prune! (lambda (key value) (hash-table-contains? other key)) table)
      table)

    (define (hash-table-xor! table other)
      "Remove from TABLE the keys that both have, add the other entries of OTHER, and give TABLE."
      (hash-table-walk other (lambda (key value)
                               (if (hash-table-contains? table key)
                                   (plain-hash-table-delete! table key)
                                   (plain-hash-table-set! table key value))))
      table)))
