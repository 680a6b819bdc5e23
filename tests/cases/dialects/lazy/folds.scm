#lang lazy
;; runs: lazy
;; A right fold can stop early or build an infinite list, and a left fold cannot.

(define (from n) (cons n (from (+ n 1))))
(define (loud x) (printf "[~a]" x) x)

(define (any? ok? xs) (foldr (lambda (x more) (or (ok? x) more)) #f xs))
(define (fold-map f xs) (foldr (lambda (x more) (cons (f x) more)) '() xs))
(define (until stop? xs)
  (foldr (lambda (x more) (if (stop? x) '() (cons x more))) '() xs))
(define (concat xss) (foldr append '() xss))

(! (foldl + 0 '(1 2 3 4)))
(! (foldl - 0 '(1 2 3 4)))
(! (foldr - 0 '(1 2 3 4)))
(!! (foldl cons '() '(a b c)))
(! (any? (lambda (n) (> (* n n) 200)) (from 1)))
(!! (take 4 (fold-map (lambda (n) (* n n)) (from 1))))
(!! (until (lambda (n) (> n 5)) (from 1)))
(!! (take 7 (concat (map (lambda (n) (list n (- n))) (from 1)))))
(! (foldl (lambda (x acc) x) (error "no seed") (list (/ 1 0) 'last)))
(! (foldr (lambda (x acc) x) (error "no seed") (list 'first (/ 1 0))))
(! (foldl + 0 (map loud '(1 2 3))))
(! (foldr + 0 (map loud '(1 2 3))))
