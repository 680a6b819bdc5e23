#lang racket
;; runs: strict
;; Ordered-list sets are tested with a rackunit suite and run-tests.

(require rackunit rackunit/text-ui)

(define (insert x s)
  (cond [(not (real? x)) (error 'insert "not a number: ~a" x)]
        [(or (empty? s) (< x (first s))) (cons x s)]
        [(= x (first s)) s]
        [else (cons (first s) (insert x (rest s)))]))
(define (from-list xs) (foldl insert empty xs))
(define (has? s x) (ormap (lambda (y) (= x y)) s))
(define (minus a b) (filter-not (lambda (x) (has? b x)) a))
(define (mean s) (/ (apply + s) (length s)))

(define set-tests
  (test-suite
   "ordered sets"
   (check-equal? (from-list '(3 1 2 3)) '(1 2 3))
   (check-true (has? '(1 2) 2))
   (check-false (has? '() 2))
   (test-case "difference"
     (define a (from-list (range 6)))
     (check-equal? (minus a '(1 3)) '(0 2 4 5))
     (check-eq? (minus a a) '()))
   (test-suite
    "edges"
    (check-= (mean '(1.0 2.0 4.0)) 2.333 0.001)
    (check-exn exn:fail? (lambda () (mean '())))
    (check-exn #rx"not a number" (lambda () (insert 'x '(1)))))))

(run-tests set-tests)
(from-list '(1/2 0.25 -3))
