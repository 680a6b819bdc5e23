;; With strict pairs, what could never end is refused at once.
;; runs: strict strict-pairs
(iterate inc 0)
;=> error: iterate: an infinite list needs lazy pairs
(repeat 1)
;=> error: repeat: an infinite list needs lazy pairs
(cycle '(1 2))
;=> error: cycle: an infinite list needs lazy pairs
(integers-from 1)
;=> error: integers-from: an infinite list needs lazy pairs
(solve identity 1 0.1)
;=> error: solve: an infinite list needs lazy pairs
(length '#0=(a b . #0#))
;=> error: length: expected a proper list
