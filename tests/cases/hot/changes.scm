;; Code that has run for long still sees every later change.
;; runs: lazy strict no-shortcuts
;; heavy
(define (weight n) 1)
(define (add n (sum strict)) (if (= n 0) sum (add (- n 1) (+ sum (weight n)))))
(add 1000000 0)
;=> 1000000
(define (weight n) 2)
(add 1000000 0)
;=> 2000000
(define (weight n) (if (= n 500000) (set! weight (lambda (n) 0))) 1)
(add 1000000 0)
;=> 500001
(define (weight n) 0.5)
(add 1000000 0)
;=> 500000.0
(define (weight n) 1152921504606846975)
(add 1000000 0)
;=> 1152921504606846975000000
(define (weight n) 3)
(define + max)
(add 1000000 0)
;=> 3
