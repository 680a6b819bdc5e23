#lang lazy
;; runs: lazy
;; Feedback loops over infinite lists model a bank balance, a latch and a dialogue.

(define (constantly x) (cons x (constantly x)))

(define (balances opening changes)
  (define out (cons opening (map + out changes)))
  out)

(define (nor a b) (cons 0 (map (lambda (x y) (if (= 0 x y) 1 0)) a b)))
(define set-line (append '(1 1 1 0 0 0 0 0) (constantly 0)))
(define reset-line (append '(0 0 0 0 0 1 1 1) (constantly 0)))
(define q (nor reset-line not-q))
(define not-q (nor set-line q))

(define (reply request)
  (printf "server got ~a\n" request)
  (case (modulo request 3)
    [(0) (/ request 3)]
    [(1 2) (+ request 4)]))
(define requests (cons 10 replies))
(define replies (map reply requests))

(!! (take 6 (balances 100 (cycle 25 -40.5))))
(!! (take 10 q))
(!! (take 10 not-q))
(! (list-ref replies 2))
(!! (take 5 requests))
(format "~a then ~s" (car requests) (symbol->string 'stop))
