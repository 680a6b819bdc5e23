;; A thunk of code that has run for long starts over after an error, and is still forced only once.
;; runs: lazy no-shortcuts
;; heavy
(define parts 1)
(define runs 0)
(define (share n) (list (begin (set! runs (+ runs 1)) (/ n parts))))
(define (warm n) (if (> n 0) (begin (! (car (share n))) (warm (- n 1))) runs))
(warm 200000)
;=> 200000
(define mine (share 6))
(set! parts 0)
(car mine)
;=> error: division by zero
(set! parts 2)
(list (car mine) (car mine) runs)
;=> (3 3 200002)
