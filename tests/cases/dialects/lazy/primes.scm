#lang lazy
;; runs: lazy
;; Primes come from trial division by the list of primes itself.

(define (from n step) (cons n (from (+ n step) step)))

(define (take-while ok? xs)
  (if (and (pair? xs) (ok? (car xs)))
      (cons (car xs) (take-while ok? (cdr xs)))
      '()))

(define (prime? n)
  (andmap (lambda (p) (positive? (remainder n p)))
          (take-while (lambda (p) (<= (* p p) n)) primes)))

(define primes (cons 2 (filter prime? (from 3 2))))

(define twins
  (filter (lambda (p) (= 2 (- (cdr p) (car p))))
          (map cons primes (cdr primes))))

(define (factors n [ps primes])
  (cond [(= n 1) null]
        [(zero? (modulo n (car ps))) (cons (car ps) (factors (/ n (car ps)) ps))]
        [else (factors n (cdr ps))]))

(!! (take 12 primes))
(! (list-ref primes 20))
(!! (take 5 twins))
(!! (factors 1092))
(! (prime? 91))
(length (take-while (lambda (p) (< p 60)) primes))
