#lang racket
;; runs: strict
;; Procedures that build procedures are applied and also printed by name.

(define (twice f) (compose f f))
(define (times n f)
  (if (zero? n) identity (compose f (times (sub1 n) f))))
(define ((scale-by k) x) (* k x))
(define halve (lambda (x) (/ x 2)))
(define flip (λ (f) (λ (a b) (f b a))))
(define (pipeline . fs)
  (lambda (x) (foldl (lambda (f v) (f v)) x fs)))

(define area
  (case-lambda
    [(side) (* side side)]
    [(w h) (* w h)]))

((twice add1) 40)
((times 5 halve) 12)
((pipeline (scale-by 3) sub1 number->string string-length) 400)
((flip cons) 'tail 'head)
(map (const 'same) '(1 2 3))
(map (curry + 10) (range 3))
(filter (negate even?) (range 1 10))
(list (area 3) (area 3 4))
twice
halve
car
(list add1 flip)
(displayln times)
(procedure? (scale-by 2))
(apply + 1 2 '(3 4))
(void)
(list (void))
(when (> 1 2) 'never)
