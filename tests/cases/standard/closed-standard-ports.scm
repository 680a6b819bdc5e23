;; A program can close its standard ports. The REPL still reads and prints.
;; runs: strict lazy
(close-input-port (current-input-port))
(input-port-open? (current-input-port))
;=> #f
(read-char)
;=> error: the port is closed
(close-port (current-error-port))
(list (output-port-open? (current-error-port)) (output-port-open? (current-output-port)))
;=> (#f #t)
(begin (display "last") (close-output-port (current-output-port)))
;=> last
(close-port (current-output-port))
(output-port-open? (current-output-port))
;=> #f
(display '(1 2))
;=> error: the port is closed
(newline)
;=> error: the port is closed
