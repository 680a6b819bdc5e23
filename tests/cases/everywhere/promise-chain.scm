;; A chain of delay-force takes constant space.
;; runs: lazy strict
;; peak-mb: 64
(define (count-down n) (if (= n 0) (delay 'done) (delay-force (count-down (- n 1)))))
(display (force (count-down 2000000)))
(newline)
