#lang lazy
;; runs: lazy
;; Number sequences are defined in terms of themselves with map.

(define naturals (cons 0 (map add1 naturals)))
(define powers (cons 1 (map + powers powers)))
(define pell (cons 0 (cons 1 (map (lambda (a b) (+ a (* 2 b))) pell (cdr pell)))))
(define factorials (cons 1 (map * factorials (cdr naturals))))
(define tribonacci
  (list* 0 0 1 (map + tribonacci (cdr tribonacci) (cddr tribonacci))))

(define (running op xs)
  (define result (cons (car xs) (map op result (cdr xs))))
  result)

(!! (take 8 naturals))
(!! (take 8 powers))
(!! (take 8 pell))
(!! (take 10 tribonacci))
(! (list-ref factorials 22))
(! (list-ref powers 70))
(!! (take 6 (running + naturals)))
(!! (take 5 (running + (map / factorials))))
(exact->inexact (list-ref (running + (map / factorials)) 12))
(!! (take 3 (list-tail pell 10)))
