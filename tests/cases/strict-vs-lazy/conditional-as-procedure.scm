;; A lazy procedure can choose which operand runs. A strict one has run both before it chooses.
;; runs: lazy by-name strict
(define (say word) (display word) (newline) 'done)
(define (choose test yes no) (if test yes no))
(choose #t (say 'left) (say 'right))
;=> left done
;=> [strict] left right done
