;; Calls with more than two operands, and searches, give the same answers once they are hot.
;; runs: lazy strict no-shortcuts
;; heavy
(define (total f)
  (let next (((i strict) 0) ((sum strict) 0))
    (if (= i 5000) sum (next (+ i 1) (+ sum (f i))))))
(total (lambda (i) (min 4000 i (- 6000 i 1000))))
;=> 6250000
(total (lambda (i) (max 4990 i 3)))
;=> 24950045
(total (lambda (i) (if (< 10 i 20 (+ i 5)) 1 0)))
;=> 4
(total (lambda (i) (if (<= 10 (if (< i 2000) i (- i 2990.5)) 20) 1 0)))
;=> 21
(total (lambda (i) (if (= 7 (if (= i 4000) 7.0 i) 14/2) 1 0)))
;=> 2
(total (lambda (i) (max 0 1 (if (= i 4000) 0.5 0))))
;=> 5000.0
(total (lambda (i) (if (< 1 0 (if (= i 4000) 'late i)) 1 0)))
;=> error: late
(define table (list (cons 'a 1) (cons (expt 10 30) 2) (cons 2.5 3) 'no-entry))
(total (lambda (i) (cdr (assv (cond ((< i 3000) 'a) ((< i 4000) (expt 10 30)) (else 2.5)) table))))
;=> 8000
(total (lambda (i) (cdr (assq (if (< i 4000) 'a 'b) table))))
;=> error: assq: expected each entry to be a pair
(total (lambda (i) (apply + (map - (list i 1) '(1 1) (list i 1)))))
;=> -10000
;; The frames of a deep recursion go on after their procedure has met its first float.
(define (sum n) (if (= n 0) 0.5 (+ n (sum (- n 1)))))
(sum 100000)
;=> 5000050000.5
