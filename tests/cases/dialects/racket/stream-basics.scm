#lang racket
;; runs: strict
;; Infinite streams are built with stream-cons and sampled.

(define (count-from n [by 1]) (stream-cons n (count-from (+ n by) by)))

(define (prefix s n)
  (if (or (zero? n) (stream-empty? s))
      '()
      (cons (stream-first s) (prefix (stream-rest s) (sub1 n)))))

(define (zip-with f a b)
  (stream-cons (f (stream-first a) (stream-first b))
               (zip-with f (stream-rest a) (stream-rest b))))

(define lucas (stream-cons 2 (stream-cons 1 (zip-with + lucas (stream-rest lucas)))))
(define triangles (stream-cons 1 (zip-with + triangles (count-from 2))))

(prefix lucas 10)
(stream->list (stream-take triangles 6))
(stream-ref lucas 80)
(prefix (stream-map / triangles) 4)
(prefix (stream-filter odd? triangles) 5)
(prefix (stream-append (stream 'a 'b) (count-from 0 0.5)) 5)
(stream-first (stream-tail (count-from 0 7) 6))
(stream-empty? empty-stream)
(stream? lucas)
(stream-length (stream 1 2 3))
(prefix (in-naturals 5) 3)
(for/list ([x (in-stream lucas)] [i (in-range 4)]) (list i x))
(stream-fold + 0 (stream-take triangles 10))
