;; The infinite lists, which stay cheap by name too.
;; runs: lazy by-name lazy+no-shortcuts
(list (take 3 ones) (take 3 integers) (take 3 (integers-from -1)))
;=> ((1 1 1) (1 2 3) (-1 0 1))
(list (take 7 fibs) (take 7 primes))
;=> ((0 1 1 2 3 5 8) (2 3 5 7 11 13 17))
(list (list-ref integers 1000) (list-ref fibs 80) (list-ref primes 99))
;=> (1001 23416728348467685 541)
(list-ref (iterate (lambda (n) (+ n n)) 1) 40)
;=> 1099511627776
(list (take 2 (repeat 'x)) (take 5 (cycle '(a b))) (cycle '()))
;=> ((x x) (a b a b a) ())
(take 4 (interleave ones integers))
;=> (1 1 1 2)
(list-ref (solve identity 1 0.001) 1000)
;=> 2.716923932235896
