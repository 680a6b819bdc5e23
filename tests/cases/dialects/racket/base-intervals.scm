#lang racket/base
;; runs: strict
;; Ranges of numbers are combined in racket/base using names that racket would define.

(define (range lo hi) (cons (min lo hi) (max lo hi)))
(define first car)
(define last cdr)

(define (combine op a b)
  (define corners
    (for*/list ([x (list (first a) (last a))] [y (list (first b) (last b))])
      (op x y)))
  (range (apply min corners) (apply max corners)))

(define (divide a b)
  (if (<= (first b) 0 (last b))
      (error 'divide "the divisor ~a contains zero" b)
      (combine / a b)))

(define (centre+spread r)
  (values (/ (+ (first r) (last r)) 2) (/ (- (last r) (first r)) 2)))

(define distance (range 110 90))
(define hours (range 1.5 2.5))
distance
(combine - distance distance)
(divide distance hours)
(divide distance (range 3 7))
(centre+spread (divide distance (range 3 7)))
(with-handlers ([exn:fail? exn-message]) (divide hours (range -1 1)))
