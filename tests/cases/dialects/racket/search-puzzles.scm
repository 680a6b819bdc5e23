#lang racket
;; runs: strict
;; Nested mappings and comprehensions solve small search puzzles.

(define (subsets xs)
  (if (null? xs)
      '(())
      (let ([without (subsets (cdr xs))])
        (append without (map (curry cons (car xs)) without)))))

(define (deranged? p) (for/and ([x p] [i (in-naturals)]) (not (= x i))))

(define (rooks-off-diagonals n)
  (filter (lambda (p) (and (deranged? p) (deranged? (reverse p))))
          (permutations (range n))))

(define (list<? a b)
  (and (cons? a)
       (or (< (car a) (car b)) (and (= (car a) (car b)) (list<? (cdr a) (cdr b))))))

(subsets '(a b c))
(permutations '(1 2 3))
(sort (rooks-off-diagonals 4) list<?)
(for*/list ([a (in-range 1 13)] [b (in-range a 13)]
            #:when (integer? (sqrt (+ (sqr a) (sqr b)))))
  (list a b))
(append-map (lambda (n) (make-list n n)) '(1 2 3))
(argmax length (filter (lambda (s) (= 9 (apply + s))) (subsets '(2 3 4 5 9))))
(for/or ([n (in-range 50 60)]) (and (zero? (modulo n 7)) n))
(for/fold ([product 1]) ([n (in-range 1 11)]) (* product n))
(filter-map (lambda (x) (and (odd? x) (/ x 2))) (range 6))
(cartesian-product '(x y) '(0 1))
(let/ec return
  (for ([x '(4 8 -2 5)]) (when (negative? x) (return x)))
  'none)
