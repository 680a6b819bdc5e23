;; A delayed operand reads its variables when it is forced, so it sees a later assignment.
;; runs: lazy by-name strict
(define price 10)
(define (after-rise cost) (set! price 15) cost)
(after-rise (* 2 price))
;=> 30
;=> [strict] 20
