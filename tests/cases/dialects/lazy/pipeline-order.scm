#lang lazy
;; runs: lazy
;; Printing reveals the order in which map, filter and take ask for elements.

(define (from n) (cons n (from (add1 n))))

(define (triple x)
  (printf "triple ~a\n" x)
  (* 3 x))

(define (keep? x)
  (printf "test ~a\n" x)
  (even? x))

(define tripled (map triple (from 1)))
(define kept (filter keep? tripled))

(displayln "built")
(! (list-ref tripled 4))
(! (car kept))
(!! (take 3 kept))
(!! (take 2 kept))
(!! (take 0 (error "never looked at")))
(length (map triple '(10 20 30)))
(! (car (reverse (map triple '(10 20 30)))))
(! (ormap keep? '(1 2 3)))
(! (andmap keep? '(2 3 4)))
(+ (triple 100) (triple 200))
