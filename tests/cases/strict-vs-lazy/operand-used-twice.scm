;; A lazy operand remembers its value, so it runs once, as a strict one does.
;; By name it runs again at every use.
;; runs: lazy by-name strict
(define (say word value) (display word) (newline) value)
(define (double n) (+ n n))
(double (say 'working 21))
;=> working 42
;=> [by-name] working working 42
