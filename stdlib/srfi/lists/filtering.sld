;;; Keeping some elements of a list, from SRFI 1. The variants that may recycle their argument do not.

(define-library (consh filtering)
  (export filter remove partition delete alist-delete
          (rename filter filter!) (rename remove remove!) (rename partition partition!)
          (rename delete delete!) (rename alist-delete alist-delete!))
  (import (scheme base) (consh))
  (begin
    ;; A macro, so that an error names the procedure that the program called.
    (define-syntax keep-each
      (syntax-rules ()
        ((_ (item items) test)
         (let loop ((rest items) (kept '()))
           (cond ((pair? rest)
                  (let ((item (car rest)))
                    (if test (loop (cdr rest) (cons item kept)) (loop (cdr rest) kept))))
                 ((null? rest) (%reverse-results kept))
                 (else (%expected "a list" items)))))))

    (define (filter keep? items)
      "The elements of ITEMS that satisfy KEEP?."
      (keep-each (item items) (keep? item)))

    (define (remove drop? items)
      "The elements of ITEMS that do not satisfy DROP?."
      (keep-each (item items) (not (drop? item))))

    (define (partition accept? items)
      "Two values: the elements of ITEMS that satisfy ACCEPT?, and the others."
      (let loop ((rest items) (in '()) (out '()))
        (cond ((null? rest) (values (reverse in) (reverse out)))
              ((accept? (car rest)) (loop (cdr rest) (cons (car rest) in) out))
              (else (loop (cdr rest) in (cons (car rest) out))))))

    (define (delete value items . comparison)
      "(delete value items [same?])\nITEMS without the elements that are the same as VALUE, by default equal?."
      (let ((same? (%optional comparison equal?)))
        (keep-each (item items) (not (same? value item)))))

    (define (alist-delete key alist . comparison)
      "(alist-delete key alist [same?])\nALIST without the pairs whose car is the same as KEY, by default equal?."
      (let ((same? (%optional comparison equal?)))
        (keep-each (entry alist) (not (same? key (car entry))))))))
