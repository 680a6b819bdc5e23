;; So does a state that is passed on in a record or a pair.
;; runs: lazy+max-memory=40M
;; heavy
(define-record-type tally (make-tally count sum) tally? (count tally-count) (sum tally-sum))
(define (note t n) (make-tally (+ (tally-count t) 1) (+ (tally-sum t) n)))
(define (run n t) (if (= n 0) t (run (- n 1) (note t n))))
(tally-sum (run 2000000 (make-tally 0 0)))
;=> 2000001000000
(define (bounds n b) (if (= n 0) b (bounds (- n 1) (cons (min n (car b)) (max n (cdr b))))))
(bounds 2000000 (cons 5 5))
;=> (1 . 2000000)
