;; A running total takes flat memory whatever computes it, as long as that has no effect.
;; runs: lazy+max-memory=40M
;; heavy
(define (sum term n total) (if (= n 0) total (sum term (- n 1) (+ total (term n)))))
(round (* 1000 (sum (lambda (n) (/ 1.0 (* n n))) 2000000 0)))
;=> 1645.0
(round (sum (lambda (n) (log 1.5)) 2000000 0))
;=> 810930.0
(sum (lambda (n) (let ((m (* n 2))) m)) 2000000 0)
;=> 4000002000000
(define (digits n) (if (< n 10) 1 (+ 1 (digits (quotient n 10)))))
(sum digits 2000000 0)
;=> 12888896
(define (slide n x) (if (= n 0) x (slide (- n 1) (+ x 0.25))))
(slide 3000000 0)
;=> 750000.0
(define (longest n best) (if (= n 0) best (longest (- n 1) (max best (string-length (number->string n))))))
(longest 2000000 0)
;=> 7
