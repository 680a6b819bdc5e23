;; Once its first element has been taken, a list is not kept while a later operand walks it.
;; runs: lazy
;; peak-mb: 64
(define (from n) (cons n (from (+ n 1))))
(define (scan items) (if (< (car items) 3000000) (scan (cdr items)) (car items)))
(define (first-plus-last items)
  (let ((last (scan items)))
    (if (pair? items) (+ (car items) last) 0)))
(display (first-plus-last (from 1)))
(newline)
