#lang lazy
;; runs: lazy
;; Values, vectors and boxes hold their contents without evaluating them.

(define (loud x) (printf "evaluating ~a\n" x) x)

(define (divide a b) (values (loud (quotient a b)) (loud (remainder a b))))

(define-values (q r) (divide 17 5))
(displayln "divided")
(! r)
(! q)

(! (let-values ([(good bad) (values 'good (/ 1 0))]) good))

(define v (vector (loud 'a) (/ 1 0) (loud 'c)))
(vector-length v)
(! (vector-ref v 2))
(! (vector-ref v 2))
(! (vector-ref v 0))
(!! (vector (+ 1 2) (list (* 2 2) "s")))

(define b (box (loud 'boxed)))
(box? b)
(! (unbox b))
(!! (box (+ 20 1)))

(define table (vector 1 (* 2 (vector-ref table 0)) (* 3 (vector-ref table 1))))
(! (vector-ref table 2))
