;; LF, CRLF and CR each end one line of a string port.
;; runs: strict lazy
(define (lines port)
  (let ((line (read-line port)))
    (if (eof-object? line) '() (cons line (lines port)))))
(write (lines (open-input-string "a\rb\r\nc\n\rd\r\r\ne\r")))
;=> ("a" "b" "c" "" "d" "" "e")
(define (datum text) (read (open-input-string text)))
(write (map datum '("\"a\rb\r\r\nc\"" "\"a\\ \r\n b\"" "\"a\\\r\rb\"" "\"a\\\n\rb\"" "\"a\\rb\"")))
;=> ("a\nb\n\nc" "ab" "a\nb" "a\nb" "a\rb")
(datum "(a ; b\r c)")
;=> (a c)
;; Characters still come as they are.
(write (read-string 4 (open-input-string "a\r\nb")))
;=> "a\r\nb"
