;; runs: strict
;; Checks for an exercise: (digit-sum n) adds up the decimal digits of n, which must not be negative.

(digit-sum 0)
;=> 0
(map digit-sum '(7 10 1984))
;=> (7 1 22)
(digit-sum (expt 2 100))
;=> 115
(digit-sum -1)
;=> error: negative
