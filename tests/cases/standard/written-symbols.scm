;; write puts bars round a name unless it is an identifier in R7RS's grammar.
;; runs: strict lazy
(write '(a Hello + - ... ->x +a -.a .a a.b a1 a@b +@ <=? !$%&*/:<=>?^_~))
;=> (a Hello + - ... ->x +a -.a .a a.b a1 a@b +@ <=? !$%&*/:<=>?^_~)
(write '(1+ -1+ 1st @a a#b x' λ +. .1a +.5a a\b |+i| +nan.0abc || |.|))
;=> (|1+| |-1+| |1st| |@a| |a#b| |x'| |λ| |+.| |.1a| |+.5a| |a\\b| |+i| |+nan.0abc| || |.|)
(begin (write '1+) (write-simple '#(1+)) (write-shared '(1+)) (display '1+))
;=> |1+|#(|1+|)(|1+|)1+
;; Messages show a name as it was typed.
(vector-ref '(1+ λ) 0)
;=> error: (1+ λ)
