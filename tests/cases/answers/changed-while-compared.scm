;; A result that a primitive still holds is not finished with, however long it took to compute.
;; runs: lazy no-shortcuts
;; heavy
(define p (list 1))
(define (later n) (length (iota n)) (list (car p)))
(equal? (later 300000) (begin (set-car! p 2) '(2)))
;=> #t
