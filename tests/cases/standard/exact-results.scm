;; Exact arguments give an exact result where there is one. Inexact arguments never do.
;; runs: strict lazy
(list (exp 0) (log 1) (log 1 2) (sin 0) (cos 0) (tan 0) (asin 0) (acos 1) (atan 0) (atan 0 1/2))
;=> (1 0 0 0 1 0 0 0 0 0)
(list (expt 1 1/100) (expt 0 1/100) (expt 4 1/2) (sqrt 1/4))
;=> (1 0 2 1/2)
(list (exp 0.0) (log 1.0) (sin -0.0) (cos 0.0) (acos 1.0) (atan 0.0 1) (atan 0 1.0))
;=> (1.0 0.0 -0.0 1.0 0.0 0.0 0.0)
(list (atan 0 -1) (log 0) (log 8 2) (log 2 1) (atan (expt 10 400) (* 2 (expt 10 400))))
;=> (3.141592653589793 -inf.0 3.0 +inf.0 0.4636476090008061)
