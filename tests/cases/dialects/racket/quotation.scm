#lang racket
;; runs: strict
;; Quoted data are shown at top level and by display, write and print.

(define (show-three v)
  (display v) (display " | ")
  (write v) (display " | ")
  (print v) (newline))

(define guest 'ada)
(define dishes '(soup "rye bread" #\x 2.5))

''a
'(a 'b ''c)
(car ''tea)
(cdr ''tea)
'(quote a b)
'()
'(())
'(1 . 2)
'(1 2 . 3)
'((a . 1) (b . (2 3)))
(list* 1 2 '(3))
`(,guest eats ,@dishes)
'`(a ,b ,@c)
(list #t #f null)
'MixedCase
(string->symbol "two words")
"a \"quoted\" word\n"
(list #\a #\space #\newline)
'#(1 (2 3) "v")
(for-each show-three
          (list 'sym "str" #\c dishes '() 3/4 (cons "a" 'b) (vector 'p "q") ''x))
(printf "~a ~s ~v~%" dishes dishes dishes)
(format "~a and ~s" "this" "that")
(pretty-print '(define (f x) (* x x)))
