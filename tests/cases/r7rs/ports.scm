;; Ports on strings and bytevectors.
;; runs: strict lazy
(define in (open-input-string "aλ line\nsecond\r\nlast"))
(define out (open-output-string))
(define (kinds port) (vector (port? port) (input-port? port) (output-port? port)))
(list (kinds in) (kinds out) (kinds "port"))
;=> (#(#t #t #f) #(#t #f #t) #(#f #f #f))
(list (textual-port? in) (textual-port? out) (textual-port? 1) (binary-port? 1))
;=> (#t #t #f #f)
(list (input-port? (current-input-port)) (output-port? (current-output-port)) (output-port? (current-error-port)))
;=> (#t #t #t)
(list (eof-object? (eof-object)) (eof-object? #f) (eof-object? '()))
;=> (#t #f #f)

;; Reading text
(vector (char-ready? in) (peek-char in) (read-char in) (read-char in))
;=> #(#t a a λ)
(write (read-line in))
;=> " line"
(write (read-line in))
;=> "second"
(write (vector (read-string 0 in) (read-string 3 in) (read-string 9 in)))
;=> #("" "las" "t")
(vector-map eof-object? (vector (peek-char in) (read-char in) (read-line in) (read-string 1 in) (read in)))
;=> #(#t #t #t #t #t)
(let ((port (open-input-string "\nend"))) (write (vector (read-line port) (read-line port))))
;=> #("" "end")
(parameterize ((current-input-port (open-input-string "xy 12 rest")))
  (vector (peek-char) (read-char) (read-string 1) (read) (read-line)))
;=> #(x x y 12 rest)

;; Writing text
(begin (write-char #\λ out) (newline out) (write "q" out) (display "q" out) (write (get-output-string out)))
;=> "λ\n\"q\"q"
(define (written emit) (let ((port (open-output-string))) (emit port) (get-output-string port)))
(written (lambda (port) (write-string "abcd" port) (write-string "abcd" port 3) (write-string "abcd" port 1 3)))
;=> abcddbc
(written (lambda (port) (write-shared '("a") port) (write-simple #\b port) (flush-output-port port)))
;=> ("a")#\b
(string-length (written (lambda (port) (parameterize ((current-output-port port)) (display 123) (newline)))))
;=> 4
(written (lambda (port) (parameterize ((current-error-port port)) (display 'oops (current-error-port)))))
;=> oops
(begin (write-char #\a) (write-string "b") (newline) (flush-output-port) 'c)
;=> ab c

;; Bytes
(define bytes-in (open-input-bytevector #u8(1 2 3 4 5 6 7 8 9 10)))
(define bytes-out (open-output-bytevector))
(list (binary-port? bytes-in) (binary-port? bytes-out) (kinds bytes-in))
;=> (#t #t #(#t #t #f))
(vector (u8-ready? bytes-in) (peek-u8 bytes-in) (read-u8 bytes-in) (read-bytevector 2 bytes-in))
;=> #(#t 1 1 #u8(2 3))
(define buffer (make-bytevector 3 0))
(vector (read-bytevector! buffer bytes-in) buffer)
;=> #(3 #u8(4 5 6))
(vector (read-bytevector! buffer bytes-in 1 2) buffer)
;=> #(1 #u8(4 7 6))
(vector (read-bytevector! buffer bytes-in 1) buffer)
;=> #(2 #u8(4 8 9))
(read-bytevector 5 bytes-in)
;=> #u8(10)
(vector-map eof-object?
            (vector (peek-u8 bytes-in) (read-u8 bytes-in)
                    (read-bytevector 1 bytes-in) (read-bytevector! buffer bytes-in)))
;=> #(#t #t #t #t)
(begin (write-u8 255 bytes-out)
       (write-bytevector #u8(1 2 3) bytes-out)
       (write-bytevector #u8(1 2 3) bytes-out 2)
       (write-bytevector #u8(1 2 3) bytes-out 0 1)
       (get-output-bytevector bytes-out))
;=> #u8(255 1 2 3 3 1)

;; Closing
(vector (input-port-open? in) (output-port-open? out))
;=> #(#t #t)
(begin (close-input-port in) (close-output-port out) (vector (input-port-open? in) (output-port-open? out)))
;=> #(#f #f)
(begin (close-port bytes-in) (close-port bytes-in) (input-port-open? bytes-in))
;=> #f
(guard (problem (#t 'refused)) (read-char in))
;=> refused
(guard (problem (#t 'refused)) (write-char #\a out))
;=> refused
(let ((port (open-input-string "42"))) (vector (call-with-port port read) (input-port-open? port)))
;=> #(42 #f)
