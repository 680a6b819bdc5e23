;; runs: lazy strict
;; Where the arguments may come in either order, an error blames the one that is wrong.
(take "two" '(1 2))
;=> error: but got: "two"
(take '(1 2) "two")
;=> error: but got: "two"
(drop 'two '())
;=> error: but got: two
(take "abc" 2)
;=> error: "abc"
(sort 'up '(2 1))
;=> error: but got: up
(sort (vector 2 1) 'up)
;=> error: but got: up
(sort "ba" <)
;=> error: "ba"
