;; Lazy operands run in the order of need, strict operands in the order of writing.
;; runs: lazy by-name strict
(define (say word value) (display word) (newline) value)
(define (subtract amount from) (- from amount))
(subtract (say 'amount 3) (say 'from 10))
;=> from amount 7
;=> [strict] amount from 7
