;; Hot code keeps the order of operands, and gives each to its own parameter.
;; runs: lazy+right-to-left strict+right-to-left
(define order '())
(define (note (name strict))
  (let (((earlier strict) order))
    (set! order (cons name earlier))
    name))
(define (mixed (a strict) (skipped lazy) (c strict)) (- a c))
(define (other (a strict) (skipped lazy) (c strict)) (- a c 0))
(define (repeat (n strict) (total strict))
  (if (= n 0)
      total
      (let ((f (if (even? n) mixed other)))
        (set! order '())
        (repeat (- n 1) (+ total (mixed n (/ 1 0) 1) (f (note 5) (/ 1 0) (note 3)))))))
(repeat 5000 0)
;=> 12507500
order
;=> (5 3)
