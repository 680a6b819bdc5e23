;; `define` does not force, so a lazy error appears where the value is used, not where it is made.
;; runs: lazy by-name strict
(define (same x) x)
(define rate 1)
(define rate (same (/ 1 0)))
;=> ok
;=> [strict] error: division by zero
(+ rate 1)
;=> error: division by zero
;=> [strict] 2
