;; None of these keeps the part of its list that it has passed.
;; runs: lazy
;; peak-mb: 48
(import (leval))
(define far 250000)
(list-ref (scan-left + 0 (integers-from 1)) far)
;=> 31250125000
(list-ref (chunks 2 (map car (tails (integers-from 0)))) far)
;=> (500000 500001)
(list-ref (group-adjacent car (windows 2 (integers-from 0))) far)
;=> ((250000 250001))
(list-ref (merge-all < (list (merge < '(0) (integers-from 1)) '(1))) far)
;=> 249999
(car (list-of x ((list _ x) in (pairs-of '(a) (integers-from 0))) (= x far)))
;=> 250000
