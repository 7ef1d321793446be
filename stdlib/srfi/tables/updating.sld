;;; Updating and going through the entries of a hash table, from SRFI 69.

(define-library (consh updating)
  (export hash-table-update! hash-table-update!/default hash-table-walk hash-table-fold)
  (import (scheme base) (consh))
  (begin
    (define (hash-table-update! table key procedure . fail)
      "(hash-table-update! table key procedure [fail])
Replace the value for KEY by PROCEDURE of it. If there is none, PROCEDURE gets what FAIL gives."
      (let ((old (if (null? fail) (hash-table-ref table key) (hash-table-ref table key (car fail)))))
        (hash-table-set! table key (procedure old))))

    (define (hash-table-update!/default table key procedure default)
      "Replace the value for KEY by PROCEDURE of it, or of DEFAULT if there is none."
      (hash-table-set! table key (procedure (hash-table-ref/default table key default))))

    (define (hash-table-fold table combine seed)
      "Call (COMBINE key value result) on each entry, oldest first. The first result is SEED."
      (let loop ((keys (hash-table-keys table)) (items (hash-table-values table)) (result seed))
        (if (null? keys)
            result
            (loop (cdr keys) (cdr items) (combine (car keys) (car items) result)))))

    (define (hash-table-walk table procedure)
      "Call (PROCEDURE key value) on each entry, oldest first. It may change the table."
      (hash-table-fold table (lambda (key value result) (procedure key value) result) (if #f #f)))))
