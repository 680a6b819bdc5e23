#lang lazy
;; runs: lazy
;; Power series and the rows of a triangle are infinite lists of coefficients.

(define zeros (cons 0 zeros))
(define (from n) (cons n (from (+ n 1))))
(define (series . coefficients) (append coefficients zeros))
(define (scale k s) (map (lambda (c) (* k c)) s))

(define (multiply s t)
  (cons (* (car s) (car t))
        (map + (scale (car s) (cdr t)) (multiply (cdr s) t))))

(define (antiderivative constant s) (cons constant (map / s (from 1))))

(define catalan (cons 1 (multiply catalan catalan)))
(define sinh-series (antiderivative 0 cosh-series))
(define cosh-series (antiderivative 1 sinh-series))
(define tangent (antiderivative 0 (map + (series 1) (multiply tangent tangent))))

(define triangle
  (cons '(1) (map (lambda (row) (map + (cons 0 row) (append row '(0)))) triangle)))

(!! (take 5 (multiply (series 1 1) (series 1 -1))))
(!! (take 8 catalan))
(!! (take 6 cosh-series))
(!! (take 8 tangent))
(for-each (lambda (row) (displayln (!! row))) (take 5 triangle))
(printf "~s\n" (!! (list-ref triangle 8)))
