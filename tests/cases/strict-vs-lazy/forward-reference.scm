;; A delayed operand may name a definition that comes later: it exists by the time of need.
;; runs: lazy by-name strict
(define (same x) x)
(define (area)
  (define result (same (* side side)))
  (define side 6)
  result)
(area)
;=> 36
;=> [strict] error: unassigned variable
