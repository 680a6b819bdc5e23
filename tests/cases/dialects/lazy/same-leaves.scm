#lang lazy
;; runs: lazy
;; Two trees are compared leaf by leaf, stopping at the first difference.

(define (leaves t)
  (cond [(null? t) '()]
        [(pair? t) (append (leaves (car t)) (leaves (cdr t)))]
        [else (printf "leaf ~s\n" t) (list t)]))

(define (same-list? a b)
  (cond [(null? a) (null? b)]
        [(null? b) #f]
        [else (and (equal? (car a) (car b)) (same-list? (cdr a) (cdr b)))]))

(define (same-leaves? s t) (same-list? (leaves s) (leaves t)))

(define (comb n) (list n (comb (+ n 1))))

(! (same-leaves? '(a (b)) '((a) b)))
(! (same-leaves? '(1 2 3 4 5) '((1 9) 3 4 5)))
(! (same-leaves? (list "x" (/ 1 0)) (list "y" (/ 1 0))))
(! (same-leaves? (comb 0) '(0 1)))
(!! (take 2 (leaves (comb 10))))
(equal? (list (+ 1 1) (list 'b)) '(2 (b)))
