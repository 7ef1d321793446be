;;; Temporary files and directories, in $TMPDIR or else /tmp.

(define-library (consh temporary)
  (export make-temporary-file make-temporary-directory call-with-temporary-file call-with-temporary-directory)
  (import (scheme base) (scheme process-context) (consh))
  (begin
    (define (make-temporary prefix directory?)
      (let ((folder (get-environment-variable "TMPDIR")))
        (%make-temporary (if (member folder '(#f "")) "/tmp" folder) (%optional prefix "consh-") directory?)))

    (define (make-temporary-file . prefix)
      "(make-temporary-file [prefix])\nThe path of a new empty file in $TMPDIR that only its owner can use."
      (make-temporary prefix #f))

    (define (make-temporary-directory . prefix)
      "(make-temporary-directory [prefix])\nThe path of a new directory in $TMPDIR that only its owner can use."
      (make-temporary prefix #t))

    (define (lend path procedure)
      (dynamic-wind void (lambda () (procedure path)) (lambda () (delete-tree path))))

    (define (call-with-temporary-file procedure)
      "Call PROCEDURE with the path of a new empty file, which is removed however the call ends."
      (lend (make-temporary-file) procedure))

    (define (call-with-temporary-directory procedure)
      "Call PROCEDURE with the path of a new directory, which is removed with its contents however the call ends."
      (lend (make-temporary-directory) procedure))))
