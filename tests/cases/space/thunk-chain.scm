;; An accumulator that piles up five million thunks before any is forced.
;; runs: lazy
;; heavy
(define (step n) (+ n 1))
(define (pile n total) (if (= n 0) (list total) (pile (- n 1) (step total))))
(display (car (pile 5000000 0)))
(newline)
