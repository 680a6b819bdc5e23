#lang lazy
;; runs: lazy
;; The plain fixed-point combinator and encoded data work under lazy evaluation.

(define (fix f) ((lambda (x) (f (x x))) (lambda (x) (f (x x)))))

(define (yes a b) a)
(define (no a b) b)
(define (encode test) (if test yes no))

(define (link head tail) (lambda (choose) (choose head tail)))
(define (head p) (p yes))
(define (tail p) (p no))

(define sum-to
  (fix (lambda (self)
         (lambda (n) ((encode (= n 0)) 0 (+ n (self (- n 1))))))))

(define doubling
  (fix (lambda (self) (lambda (n) (link n (self (* 2 n)))))))

(define (unlink p n)
  ((encode (zero? n)) '() (cons (head p) (unlink (tail p) (sub1 n)))))

(define omega ((lambda (x) (x x)) (lambda (x) (x x))))

(! (sum-to 20))
(!! (unlink (doubling 3) 6))
(! (yes 'finished omega))
(!! (take 3 (fix (lambda (xs) (cons "again" xs)))))
(! (encode #f))
(procedure? (link omega omega))
