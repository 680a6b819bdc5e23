;; A store that the total cannot see changes nothing, and nor does keeping the result.
;; runs: lazy+max-memory=40M
;; heavy
(define (upto a b) (if (> a b) '() (cons a (upto (+ a 1) b))))
(define (total items sum) (if (null? items) sum (total (cdr items) (+ sum (car items)))))
(define results (make-hash-table))
(hash-table-set! results 'first (total (upto 1 2000000) 0))
(hash-table-ref results 'first (lambda () #f))
;=> 2000001000000
(define kept (! (total (upto 1 2000000) 0)))
kept
;=> 2000001000000
(define seen (make-vector 10 0))
(define (mark items sum)
  (if (null? items) sum (begin (vector-set! seen (modulo (car items) 10) 1) (mark (cdr items) (+ sum (car items))))))
(mark (upto 1 2000000) 0)
;=> 2000001000000
