;; A waiting operand sees an assignment that `eval` has made.
;; runs: lazy by-name
(define level 1)
(define seen (identity level))
(eval '(set! level 2))
(write-line seen)
