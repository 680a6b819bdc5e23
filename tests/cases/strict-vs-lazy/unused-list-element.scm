;; `cons` is a compound procedure, so the halves of a pair wait, and a list can be measured
;; without computing its elements. --strict-pairs makes `cons` a primitive again.
;; runs: lazy lazy+strict-pairs strict
(length (cons (/ 1 0) (cons 2 '())))
;=> 2
;=> [strict lazy+strict-pairs] error: division by zero
