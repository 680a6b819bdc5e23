#lang lazy
;; runs: lazy
;; Definitions mention names that are defined further down.

(define bill (+ food tip))
(define tip (* food rate))
(define food (apply + dishes))
(define dishes (list 12 20 8))
(define rate 1/8)

(define tick (cons 'tick tock))
(define tock (cons 'tock tick))

(define evens (cons 0 (map add1 odds)))
(define odds (map add1 evens))

(define (spread xs)
  (define width (- high low))
  (define high (apply max xs))
  (define low (apply min xs))
  width)

(! bill)
(! tip)
(!! (take 5 tick))
(!! (take 5 evens))
(!! (take 5 odds))
(! (spread dishes))
(! (letrec ([a (* b 2)] [b (+ c 1)] [c 4]) a))
(!! (letrec ([xs (cons 1 ys)] [ys (cons 2 xs)]) (take 3 ys)))
