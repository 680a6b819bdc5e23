;; A plot of two differential equations. `solve` gives each solution as an
;; infinite list, and `plot` reads the first thousand samples of it.
(import (leval))

(define dt 0.001)

;; Growth with nothing to stop it, and growth that levels off at 2.
(define unchecked (solve (lambda (y) y) 1.0 dt))
(define limited (solve (lambda (y) (* 3 y (- 2 y))) 0.1 dt))

(display "After one second: ")
(display (list-ref unchecked 1000))
(newline)

(plot unchecked limited)
