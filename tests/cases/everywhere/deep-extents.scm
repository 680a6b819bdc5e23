;; Deep nests of handlers, parameters and winds cost time in step with their depth.
;; runs: lazy strict
;; heavy
(define depth (make-parameter 0))
(define other (make-parameter 'outer))
(define (guarded n) (if (= n 0) 0 (guard (e (#t 0)) (display "") (+ 1 (guarded (- n 1))))))
(define (bound n) (if (= n 0) (other) (parameterize ((depth n)) (other) (bound (- n 1)))))
(define (wound n leave)
  (if (= n 0) (leave 'left) (dynamic-wind (lambda () #f) (lambda () (wound (- n 1) leave)) (lambda () #f))))
(display (list (guarded 400000) (bound 400000) (call/cc (lambda (k) (wound 400000 k)))))
(newline)
