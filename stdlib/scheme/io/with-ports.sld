;;; Calling a procedure with a port that is opened for it.

(define-library (consh with-ports)
  (export call-with-port call-with-input-file call-with-output-file with-input-from-file with-output-to-file
          call-with-input-string call-with-output-string with-input-from-string with-output-to-string)
  (import (scheme base) (scheme file) (consh))
  (begin
    (define (call-with-port port procedure)
      "Call PROCEDURE with PORT, close PORT if it returns, and give its values."
      (unless (port? port) (%expected "a port" port))
      (%followed-by (lambda () (procedure port)) (lambda () (close-port port))))

    (define (using current thunk)
      (lambda (port) (parameterize ((current port)) (thunk))))

    (define (call-with-input-file path procedure)
      "Call PROCEDURE with a port that reads the file PATH, and then close it."
      (call-with-port (open-input-file path) procedure))

    (define (call-with-output-file path procedure)
      "Call PROCEDURE with a port that writes the file PATH, and then close it."
      (call-with-port (open-output-file path) procedure))

    (define (with-input-from-file path thunk)
      "Call THUNK with the file PATH as the current input port, and then close it."
      (call-with-port (open-input-file path) (using current-input-port thunk)))

    (define (with-output-to-file path thunk)
      "Call THUNK with the file PATH as the current output port, and then close it."
      (call-with-port (open-output-file path) (using current-output-port thunk)))

    (define (call-with-input-string string procedure)
      "Call PROCEDURE with a port that reads STRING."
      (procedure (open-input-string string)))

    (define (call-with-output-string procedure)
      "What PROCEDURE writes to the port that it is given, as a string."
      (let ((port (open-output-string)))
        (procedure port)
        (get-output-string port)))

    (define (with-input-from-string string thunk)
      "Call THUNK with a current input port that reads STRING."
      (call-with-input-string string (using current-input-port thunk)))

    (define (with-output-to-string thunk)
      "What THUNK and its jobs write to the current output port, as a string."
      (call-with-output-string (using current-output-port thunk)))))
