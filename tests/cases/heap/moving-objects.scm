;; What the evaluator knows of an object holds while collections move it.
;; runs: lazy strict
(define (churn) (length (iota 20)))
(define keys (vector (cons 1 2) (vector 1) (string #\a) (lambda () keys) (delay 1) 'name car))
(define table (make-hash-table eq?))
(do ((i 0 (+ i 1))) ((= i 7)) (hash-table-set! table (vector-ref keys i) i) (churn))
(vector-map (lambda (key) (hash-table-ref/default table key #f)) keys)
;=> #(0 1 2 3 4 5 6)
(hash-table-ref/default table (cons 1 2) 'other)
;=> other
(define kept (string->symbol "made-at-run-time"))
(begin (! (churn)) (eq? kept (string->symbol "made-at-run-time")))
;=> #t
(define ring (vector 1 2))
(vector-set! ring 1 ring)
(write (list ring (churn) ring))
;=> (#0=#(1 #0#) 20 #0#)
(define large (make-vector 100 #f))
(do ((i 0 (+ i 1))) ((= i 100)) (vector-set! large i (* (expt 2 200) i)))
(/ (apply + (vector->list large)) (expt 2 200))
;=> 4950
(define (many a b c d e f g h i j k l m n o p q r)
  (lambda () (list a b c d e f g h i j k l m n o p q r)))
(define holder (apply many (map list (iota 18))))
(begin (! (churn)) (apply + (map car (holder))))
;=> 153
