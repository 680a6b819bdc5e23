;; Thunks that each take the value of the next start over, however much garbage lies between.
;; runs: lazy
;; heavy
(define parts 0)
(define (litter n) (if (> n 0) (begin (make-vector 10 0) (litter (- n 1)))))
(define (chain n items)
  (identity (if (= n 0) (begin (litter 100000) (/ (length items) parts)) (chain (- n 1) items))))
(define cell (list (chain 4000 (iota 6000))))
(car cell)
;=> error: division by zero
(set! parts 2)
(car cell)
;=> 3000
