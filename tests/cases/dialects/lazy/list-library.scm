#lang lazy
;; runs: lazy
;; The list library of the lazy language is tried on finite and infinite lists.

(define (from n) (cons n (from (+ n 1))))
(define squares (map (lambda (n) (cons n (* n n))) (from 1)))
(define colours '(red green blue green))

(!! (remove 'green colours))
(!! (remove 'pink colours))
(!! (take 5 (remove 3 (from 1))))
(!! (remove* '(green red) colours))
(!! (remove 2 '(1 2 3 4) <))
(!! (assv 9 squares))
(!! (assoc "b" (list (cons "a" (/ 1 0)) (cons "b" (+ 1 1)))))
(!! (take 3 (member 40 (from 1))))
(! (memq 'pink colours))
(!! (take 5 (append '(x y) (from 0))))
(!! (append colours '() (list 'end)))
(!! (reverse (take 4 (from 1))))
(!! (build-list 5 (lambda (i) (* i 1/2))))
(! (list-ref (build-list 4 (lambda (i) (/ 6 i))) 3))
(! (fourth (from 10)))
(! (eighth (from 10)))
(!! (last-pair colours))
(! (apply max (take 6 (map cdr squares))))
(empty? (rest (list (/ 1 0))))
(cons? (from 0))
(! ((compose add1 car cdr) (from 5)))
