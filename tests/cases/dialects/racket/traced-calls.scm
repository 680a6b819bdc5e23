#lang racket
;; runs: strict
;; The racket/trace library shows the shapes of recursive and iterative processes.

(require racket/trace)

(define (total xs)
  (if (null? xs) 0 (+ (car xs) (total (cdr xs)))))

(define (total-iter xs acc)
  (if (null? xs) acc (total-iter (cdr xs) (+ acc (car xs)))))

(define (leaves t)
  (cond [(null? t) 0]
        [(pair? t) (+ (leaves (car t)) (leaves (cdr t)))]
        [else 1]))

(trace total total-iter)
(total '(4 5 6))
(total-iter '(4 5 6) 0)
(untrace total)
(total '(1 2))
(trace leaves)
(leaves '((a) "b"))
