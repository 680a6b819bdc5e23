#lang lazy
;; runs: lazy
;; A counter shows that each delayed operand is evaluated at most once.

(define evaluations 0)
(define (counted x)
  (set! evaluations (! (+ evaluations 1)))
  (printf "computing ~a\n" x)
  x)

(define (cube x) (* x x x))
(define (ignore x) 'ignored)

(define shared (counted 5))
(define (fresh) (counted 6))

(displayln "nothing yet")
(! (cube (counted 2)))
(! (ignore (counted 3)))
(! evaluations)
(+ shared shared)
(+ shared 1)
(+ (fresh) (fresh))

(define cells (list (counted 'a) (counted 'b) (counted 'c)))
(length cells)
(! (third cells))
(!! cells)
(!! cells)
(! (let* ([x (counted 7)] [y (+ x x)] [z (+ y y)]) z))
(! evaluations)
