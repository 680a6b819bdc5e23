#lang lazy
;; runs: lazy
;; Sorted infinite lists are merged to give smooth numbers and sums of cubes.

(define (merge-by key a b)
  (if (<= (key (car a)) (key (car b)))
      (cons (car a) (merge-by key (cdr a) b))
      (cons (car b) (merge-by key a (cdr b)))))

(define (distinct xs [previous 0])
  (if (= (first xs) previous)
      (distinct (rest xs) previous)
      (cons (first xs) (distinct (rest xs) (first xs)))))

(define (times k xs) (map (lambda (x) (* k x)) xs))
(define smooth
  (cons 1 (distinct (merge-by identity (times 2 smooth) (times 7 smooth)))))

(define (row i j) (cons (list i j) (row i (+ j 1))))
(define (weight p) (+ (expt (first p) 3) (expt (second p) 3)))
(define (pairs-from i)
  (cons (list i i) (merge-by weight (row i (+ i 1)) (pairs-from (+ i 1)))))

(!! (take 12 smooth))
(! (list-ref smooth 30))
(!! (take 7 (pairs-from 1)))
(!! (take 7 (map weight (pairs-from 1))))
