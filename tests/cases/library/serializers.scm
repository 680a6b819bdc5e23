;; runs: lazy by-name strict
(define cell (list #f))
(if (test-and-set! cell) 'taken 'free)
;=> free
(list (test-and-set! cell) (car cell))
;=> (#t #t)
(define protect (make-serializer))
(define x 10)
(define add! (protect (lambda (n) (set! x (+ x n)) x)))
(begin (parallel-execute (protect (lambda () (set! x (* x x)))) (lambda () (add! 1))) x)
;=> 101
((protect (lambda () (add! 1))))
;=> error: Deadlock
(add! 2)
;=> 103
(((make-serializer) (lambda () (add! 1))))
;=> 104
