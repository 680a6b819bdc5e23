;; Writing a file and reading it back. The case removes the file that it makes.
;; runs: lazy by-name strict strict-pairs
(define path (string-append "leval-case-" (number->string (current-jiffy)) "-"
                            (number->string (random 1000000000)) ".tmp"))
(call-with-output-file path (lambda (port) (write-line 'one port) (write-line 'two port)))
(file-lines path)
;=> (one two)
(call-with-input-file path (lambda (port) (list (read port))))
;=> (one)
(with-output-to-file path (lambda () (write '(define loaded 1)) (write '(set! loaded (+ loaded 1)))))
(with-input-from-file path (lambda () (list (read))))
;=> ((define loaded 1))
(load path)
loaded
;=> 2
(delete-file path)
