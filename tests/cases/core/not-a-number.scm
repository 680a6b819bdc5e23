;; However a NaN was computed, it is the same value.
;; runs: lazy strict
(eqv? (- +inf.0 +inf.0) +nan.0)
;=> #t
