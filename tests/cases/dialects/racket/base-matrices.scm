#lang racket/base
;; runs: strict
;; Matrices as lists of rows are multiplied in racket/base with racket/list.

(require racket/list)

(define (transpose m) (apply map list m))
(define (dot u v) (apply + (map * u v)))
(define (multiply a b)
  (for/list ([row a])
    (for/list ([col (transpose b)]) (dot row col))))

(define (without xs i) (append (take xs i) (drop xs (add1 i))))

(define (determinant m)
  (if (empty? m)
      1
      (for/sum ([x (first m)] [i (in-naturals)])
        (* (expt -1 i) x (determinant (map (lambda (r) (without r i)) (rest m)))))))

(define hilbert
  (build-list 3 (lambda (i) (build-list 3 (lambda (j) (/ (+ i j 1)))))))

hilbert
(determinant hilbert)
(transpose '((a b c) (d e f)))
(multiply '((1 1) (1 0)) '((0.5 2) (3 4)))
(module+ main
  (for-each displayln (multiply hilbert hilbert)))
