#lang racket
;; runs: strict
;; Submodules in one file are required with only-in, prefix-in and rename-in.

(module money racket
  (provide (all-defined-out))
  (define (cents d c) (+ (* 100 d) c))
  (define (show m) (format "$~a.~a" (quotient m 100) (remainder m 100)))
  (displayln "money loaded"))

(module lengths racket
  (provide show (rename-out [inches->cm metric]))
  (define factor 2.54)
  (define (inches->cm x) (* factor x))
  (define (show x) (format "~a cm" x)))

(require (prefix-in money: 'money)
         (only-in 'money cents)
         (rename-in (submod "." lengths) [show show-length]))

(provide (all-defined-out))

(define factor 3)
(define (quote-for inches) (* factor inches (cents 1 15)))

(money:show (quote-for 5))
(show-length (metric 10))
factor

(module* main #f
  (for ([n (in-list '(1 2))])
    (printf "~a: ~a\n" (show-length (metric n)) (money:show (quote-for n)))))
