;; Promises follow R7RS when they are entered again, and start over after an error.
;; runs: lazy by-name strict
(define (counter limit)
  (define runs 0)
  (define p (delay (begin (set! runs (+ runs 1)) (if (>= runs limit) runs (+ 100 (force p))))))
  p)
(force (counter 4))
;=> 4
(define parts 0)
(define (share n) (delay (/ n parts)))
(define mine (share 6))
(define also-mine (delay-force mine))
(force also-mine)
;=> error: division by zero
(set! parts 2)
(list (force also-mine) (force mine))
;=> (3 3)
(define once (delay (begin (display "run ") 1)))
(define first-link (delay-force once))
(define second-link (delay-force once))
(+ (force first-link) (force second-link) (force once))
;=> run 3
(promise? (force (delay (delay 1))))
;=> #t
(force (delay-force 5))
;=> 5
(define again #f)
(define entered (delay (call/cc (lambda (k) (set! again k) 'first))))
(force entered)
;=> first
(again 'second)
;=> first
