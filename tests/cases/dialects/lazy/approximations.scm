#lang lazy
;; runs: lazy
;; Lists of ever better guesses are cut off when they agree.

(define (iterate f x) (cons x (iterate f (f x))))

(define (within eps xs)
  (let loop ([previous (car xs)] [more (cdr xs)])
    (if (< (abs (- previous (car more))) eps)
        (car more)
        (loop (car more) (cdr more)))))

(define (cube-roots n start)
  (iterate (lambda (g) (/ (+ g g (/ n (* g g))) 3)) start))

(define golden (iterate (lambda (x) (+ 1 (/ x))) 1))

(define (slopes f x)
  (map (lambda (h) (/ (- (f (+ x h)) (f x)) h))
       (iterate (lambda (h) (/ h 2)) 1)))

(!! (take 3 (cube-roots 10 2)))
(!! (take 4 (cube-roots 10 2.0)))
(! (within 1e-9 (cube-roots 10 2.0)))
(!! (take 7 golden))
(! (within 1/1000 golden))
(!! (take 5 (slopes (lambda (x) (* x x)) 3)))
(printf "slope is near ~a\n" (exact->inexact (within 0.01 (slopes (lambda (x) (* x x)) 3))))
