;; A lazy pair is a procedure that hands its halves to its argument. A strict pair is only data.
;; runs: lazy by-name strict
((cons 6 7) (lambda (head rest) (* head rest)))
;=> 42
;=> [strict] error: not a procedure
