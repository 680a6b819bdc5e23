#lang lazy
;; runs: lazy
;; The three forcing operators reach different depths of a list.

(define (loud x) (printf "<~a>" x) x)

(define (countdown n)
  (printf "(cell ~a)" n)
  (if (zero? n) '() (cons (loud n) (countdown (- n 1)))))

(define a (countdown 3))
(pair? (! a))
(list? (!list a))
(!! a)
(!! a)

(define b (countdown 2))
(!! b)

(define c (countdown 2))
(!!list c)

(define nested (list (list (loud 'x) (loud 'y)) (loud 'z)))
(length nested)
(length (car nested))
(!! nested)

(!list (cons 1 (cons 2 (append '(3) '(4)))))
(displayln (!! (countdown 1)))
(write (!! (map loud '("s" #\c))))
(newline)
