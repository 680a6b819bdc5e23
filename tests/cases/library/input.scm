;; Lines as lists, and output as strings.
;; runs: lazy by-name strict strict-pairs
(input-lines (open-input-string "one\ntwo\nthree"))
;=> (one two three)
(input-lines (open-input-string ""))
;=> ()
(define port (open-input-string "a\nb\nc\n"))
(define lines (input-lines port))
(list (cadr lines) (cadr lines))
;=> (b b)
(eof-object? (read-line port))
;=> #f
;=> [strict strict-pairs] #t
(file-lines 5)
;=> error: file-lines: expected a file name
(define source (open-input-string "datum"))
(call-with-port source (lambda (port) (list (read port))))
;=> (datum)
(input-port-open? source)
;=> #f
(string-length (with-output-to-string (lambda () (display "four"))))
;=> 4
(call-with-output-string (lambda (port) (write "text" port)))
;=> "text"
(begin (write-line "a") (pp '(b "c")))
;=> "a" (b "c")
