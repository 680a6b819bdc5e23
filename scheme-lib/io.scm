;;; Ports, files and lazy input
;;;
;;; A procedure that closes a port forces the whole of its result first. Otherwise a delayed
;;; read or write inside the result would find the port closed.

;; Calls f on port, forces all of the result, closes the port and returns the result.
(define-strict (call-with-port port f)
  (%check 'call-with-port port? "a port" port)
  (let (((result strict) (!! (f port))))
    (close-port port)
    result))

;; Like call-with-port, on a port that reads the file at path.
(define-strict (call-with-input-file path f)
  (%check 'call-with-input-file procedure? "a procedure" f)
  (call-with-port (open-input-file path) f))

;; Like call-with-port, on a port that writes the file at path.
(define-strict (call-with-output-file path f)
  (%check 'call-with-output-file procedure? "a procedure" f)
  (call-with-port (open-output-file path) f))

;; Calls thunk with the file at path as the current input, and forces all of the result.
(define-strict (with-input-from-file path thunk)
  (%check 'with-input-from-file procedure? "a procedure" thunk)
  (%with-port current-input-port (open-input-file path) thunk))

;; Calls thunk with the file at path as the current output, and forces all of the result.
(define-strict (with-output-to-file path thunk)
  (%check 'with-output-to-file procedure? "a procedure" thunk)
  (%with-port current-output-port (open-output-file path) thunk))

(define-strict (%with-port parameter port thunk)
  (call-with-port port (lambda (port) (%parameterize parameter port (lambda () (!! (thunk)))))))

;; Calls f on a new port, and returns what it wrote there as a string.
(define-strict (call-with-output-string f)
  (let (((port strict) (open-output-string)))
    (! (f port))
    (get-output-string port)))

;; Calls thunk, and returns what it printed as a string.
(define-strict (with-output-to-string thunk)
  (call-with-output-string
   (lambda ((port strict)) (%parameterize current-output-port port thunk))))

;; (input-lines [port]): the list of the lines of input. With lazy pairs, each line is read when it
;; is needed.
(define-strict (input-lines . options)
  (let (((port strict) (%optional 'input-lines options (current-input-port))))
    (%check 'input-lines input-port? "an input port" port)
    (%lines port void)))

;; The list of a file's lines. With lazy pairs, each line is read when it is needed. The file is
;; closed when its end is reached.
(define-strict (file-lines path)
  (%check 'file-lines string? "a file name" path)
  (%lines (open-input-file path) close-port))

(define-strict (%lines port finish)
  (let (((line strict) (read-line port)))
    (cond ((eof-object? line)
           (finish port)
           '())
          (else (%cons-once line (%lines port finish))))))

;; (write-line x [port]): writes x as write does, then ends the line.
(define-strict (write-line x . options)
  (let (((port strict) (%optional 'write-line options (current-output-port))))
    (write x port)
    (newline port)))
