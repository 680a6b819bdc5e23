;; runs: strict
;; (digit-sum n) adds up the decimal digits of n, which must not be negative.
;@ file hw.scm
;@ tests digit-sum
;@ forbid number->string
;@ ignore-output

;@ group Sums
;@ points 3
(digit-sum 0)
;=> 0
(map digit-sum '(7 10 1984))
;=> (7 1 22)

;@ group Harder cases
;@ points 2
;@ hidden
(digit-sum (expt 2 100))
;=> 115
(digit-sum -1)
;=> error: negative
