;; Identity, and tables keyed by it, outlast any number of collections.
;; runs: lazy strict
;; heavy
(define (churn n) (if (> n 0) (begin (length (iota 50)) (churn (- n 1))) 'done))
(define key (cons 1 2))
(define adder (let ((n (random 1))) (lambda (x) (+ x n))))
(define table (make-hash-table eq?))
(hash-table-set! table key 'pair)
(hash-table-set! table adder 'procedure)
(define old (make-vector 2 #f))
(churn 100000)
(vector-set! old 0 (list 'young key))
(churn 100000)
(list (hash-table-ref/default table key #f) (hash-table-ref/default table adder #f))
;=> (pair procedure)
(eq? key (cadr (vector-ref old 0)))
;=> #t
