;; Copy a file and count the words of the copy, a character at a time.
(define (copy in out)
  (let ((next (read-char in)))
    (unless (eof-object? next)
      (write-char next out)
      (copy in out))))

(define (count-words in)
  (let loop ((words 0) (in-word? #f))
    (let ((next (read-char in)))
      (cond ((eof-object? next) words)
            ((char-whitespace? next) (loop words #f))
            (else (loop (if in-word? words (+ words 1)) #t))))))

(call-with-output-file "original"
  (lambda (out)
    (do ((i 0 (+ i 1))) ((= i 20000))
      (write-string "a line of plain words, with one café in it\n" out))))

(call-with-input-file "original"
  (lambda (in) (call-with-output-file "copy" (lambda (out) (copy in out)))))

(display (call-with-input-file "copy" count-words))
(newline)
