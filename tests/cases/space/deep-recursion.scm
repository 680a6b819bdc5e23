;; Ten million pending additions.
;; runs: lazy strict
;; heavy
(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))
(display (depth 10000000))
(newline)
