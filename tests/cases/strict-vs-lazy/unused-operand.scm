;; An operand that the procedure never uses is never evaluated, so it cannot fail.
;; runs: lazy by-name strict
(define (keep-left left right) left)
(keep-left 'safe (/ 1 0))
;=> safe
;=> [strict] error: division by zero
