;; runs: strict
#lang sicp
try-again
;=> error: no more choices
(define (require ok?) (or ok? (amb)))
(list (amb 1 2) (amb 'a 'b))
;=> (1 a)
try-again
;=> (1 b)
try-again
;=> (2 a)

;; A new problem leaves the old one behind.
(let ((n (amb 1 2 3 4))) (require (odd? n)) n)
;=> 1
try-again
;=> 3
try-again
;=> error: no more choices
try-again
;=> error: no more choices
(amb 5 6)
;=> 5
(amb)
;=> 6
(define try-again 'mine)
try-again
;=> mine
