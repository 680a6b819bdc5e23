;; Going back into a deep continuation costs what is used of it, not its depth.
;; runs: strict
;; heavy
(define return #f)
(define resume #f)
(define (walk i)
  (if (= i 0) 0 (begin (call/cc (lambda (k) (set! resume k) (return i))) (+ 1 (walk (- i 1))))))
(define (next)
  (call/cc (lambda (r) (set! return r) (if resume (resume #f) (begin (walk 200000) (return #f))))))
(define (sum total) (let ((x (next))) (if x (sum (+ total x)) total)))
(display (sum 0))
(newline)
