;; A lazy `map` computes only the elements that are read. A strict one computes them all.
;; runs: lazy strict
(define calls 0)
(define (counted-square n) (set! calls (+ calls 1)) (* n n))
(list-ref (map counted-square '(1 2 3 4 5)) 2)
;=> 9
calls
;=> 1
;=> [strict] 5
