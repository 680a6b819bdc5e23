;; A pile that could not be cleared holds back a later one of the same operand only for a while.
;; runs: lazy
;; peak-mb: 400
(define (sum n total term) (if (= n 0) total (sum (- n 1) (+ total (term n)) term)))
(define (main)
  (display (sum 100000 0 (lambda (n) (random 1))))
  (newline)
  (display (sum 5000000 0 abs))
  (newline))
(main)
