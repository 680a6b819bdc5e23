#lang racket
;; runs: strict
;; Root finding by bisection and by secants prints floats, fractions and mixed arithmetic.

(define (midpoint a b) (/ (+ a b) 2))

(define (bisect f lo hi [steps 20])
  (let loop ([lo lo] [hi hi] [n steps])
    (define m (midpoint lo hi))
    (cond [(zero? n) m]
          [(negative? (* (f lo) (f m))) (loop lo m (sub1 n))]
          [else (loop m hi (sub1 n))])))

(define (secant f a b #| two starting guesses |#)
  (if (< (abs (- a b)) 1e-9)
      b
      (secant f b (- b (/ (* (f b) (- b a)) (- (f b) (f a)))))))

(define (off-seven x) (- (sqr x) 7))

(bisect off-seven 2 3 5)
(bisect off-seven 2.0 3.0)
(exact->inexact (bisect off-seven 2 3 10))
(secant off-seven 2.0 3.0)
(sqrt 49)
(sqrt 9/16)
(sqrt 6.25)
(expt 2 -3)
(expt 2.5 2)
(expt 7 30)
(list 1e21 1e20 1.5e-7 0.0001 -0.0 100.0)
(list (/ 1.0 0.0) (/ -1.0 0.0))
(list (round 2.5) (round 7/2) (floor -1.5) (truncate 9/4) (exact-round 2.6))
(inexact->exact 0.375)
(max 1 2.0 1/2)
pi
(printf "root of 7 is about ~a\n" (real->decimal-string (sqrt 7) 3))
