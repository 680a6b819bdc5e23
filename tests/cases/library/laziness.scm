;; Each list procedure forces no more than it must. Touching `nowhere` would be an error.
;; runs: lazy by-name lazy+no-shortcuts
(define three (cons 1 (cons 2 (cons 3 nowhere))))
(define holes (list nowhere nowhere))
(list (take 3 three) (take three 3) (list-head three 3))
;=> ((1 2 3) (1 2 3) (1 2 3))
(take 0 nowhere)
;=> ()
(take 4 three)
;=> error: unbound variable
(list (list-ref three 2) (third three) (car (drop 2 three)) (car (list-tail three 2)))
;=> (3 3 3 3)
(map length (list holes (reverse holes) (list-copy holes) (map inc holes) (append holes holes)))
;=> (2 2 2 2 4)
(map length (list (zip holes holes) (take 1 holes) (drop 1 holes) (make-list 2 nowhere)))
;=> (2 1 1 2)
(map length (list (scale-list holes 2) (add-lists holes holes) (partial-sums holes)))
;=> (2 2 2)
(last (list nowhere 2))
;=> 2
(car (cons* 1 nowhere nowhere))
;=> 1
(take 3 (append three nowhere))
;=> (1 2 3)
(take 3 (list-copy three))
;=> (1 2 3)
(take 3 (map + three three))
;=> (2 4 6)
(map + '(1 2 3) three)
;=> (2 4 6)
(take 3 (zip three integers))
;=> ((1 1) (2 2) (3 3))
(take 6 (append-map (lambda (n) (list n n)) three))
;=> (1 1 2 2 3 3)
(list (take 2 (filter odd? three)) (take 1 (remove odd? three)) (take 2 (delete 2 three)))
;=> ((1 3) (2) (1 3))
(take-while (lambda (n) (< n 3)) three)
;=> (1 2)
(car (drop-while (lambda (n) (< n 3)) three))
;=> 3
(fold-right (lambda (n later) (if (= n 3) 'found later)) nowhere three)
;=> found
(list (find even? three) (any even? three) (every odd? three) (list-index even? three))
;=> (2 #t #f 1)
(list (car (member 3 three)) (car (assv 1 (cons (cons 1 nowhere) nowhere))))
;=> (3 1)
(reduce + nowhere '(1 2))
;=> 3
(take 1 (interleave three nowhere))
;=> (1)
(take 3 (partial-sums three))
;=> (1 3 6)
(car (integral nowhere 5 nowhere))
;=> 5
(take 1 (iterate nowhere 1))
;=> (1)
(length (take 2 (repeat nowhere)))
;=> 2
(take 3 (cycle three))
;=> (1 2 3)
(take 2 (iota 1000000000000))
;=> (0 1)
(define comparisons 0)
(car (sort (iota 64) (lambda (a b) (set! comparisons (+ comparisons 1)) (> a b))))
;=> 63
comparisons
;=> 63
