;; runs: lazy
(import (leval))
(match (list (/ 1 0) 2 (/ 1 0)) ((list a) 'one) ((list _ b c ...) (list b (length c))))
;=> (2 1)
(match (cons 1 (/ 1 0)) ((cons 0 '()) 'zero) ((cons n rest) n))
;=> 1
(match* (1 (/ 1 0)) ((0 0) 'both) ((n _) n))
;=> 1
(match-define (list* one _ others) (cons* 1 (/ 1 0) integers))
(list one (car others))
;=> (1 1)
((compose (lambda (x) 'unused) /) 1 0)
;=> unused
(hash-keys (hash-update (hash 1 (/ 1 0)) 1 -))
;=> (1)
(length (hash-values (hash 'a (/ 1 0))))
;=> 1
(take 2 (car (group-adjacent positive? integers)))
;=> (1 2)
(take 2 (car (transpose (map integers-from integers))))
;=> (1 2)
(pairs-of integers '())
;=> ()
(map cadr (delete-duplicates (list ones integers ones)))
;=> (1 2)
