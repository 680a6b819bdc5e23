;; The library (scheme file).
;; runs: strict lazy
(file-exists? "notes.txt")
;=> #f
(call-with-output-file "notes.txt" (lambda (port) (write '(1 "λ") port) (newline port) 'saved))
;=> saved
(file-exists? "notes.txt")
;=> #t
(write (call-with-input-file "notes.txt" read))
;=> (1 "λ")
(with-output-to-file "other.txt" (lambda () (display "one") (newline) (display "two") 'saved))
;=> saved
(with-input-from-file "other.txt" (lambda () (vector (read-line) (read-line) (eof-object? (read-line)))))
;=> #(one two #t)
(define out (open-output-file "third.txt"))
(begin (write-string "early" out) (flush-output-port out) (call-with-input-file "third.txt" read-line))
;=> early
(begin (write-string "-late" out) (close-port out) (textual-port? out))
;=> #t
(let ((port (open-input-file "third.txt"))) (vector (read-char port) (read-line port)))
;=> #(e arly-late)
(let ((port (open-binary-output-file "bytes.bin")))
  (write-bytevector #u8(0 200 10) port)
  (close-port port)
  (binary-port? port))
;=> #t
(call-with-port (open-binary-input-file "bytes.bin") (lambda (port) (read-bytevector 9 port)))
;=> #u8(0 200 10)
(begin (delete-file "notes.txt") (file-exists? "notes.txt"))
;=> #f
(guard (problem ((file-error? problem) 'refused)) (delete-file "notes.txt"))
;=> refused
(guard (problem ((file-error? problem) 'refused)) (open-output-file "absent/notes.txt"))
;=> refused
