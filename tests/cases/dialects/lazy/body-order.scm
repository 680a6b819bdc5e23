#lang lazy
;; runs: lazy
;; The earlier expressions of a body are forced in order before the last.

(define (note x)
  (printf "note ~a\n" x)
  x)

(define (three-steps)
  (note 'one)
  (note 'two)
  (note 'three))

(define (touch-first a b)
  a
  (displayln "between")
  b)

(define (with-local)
  (define unused (note 'unused))
  (define used (note 10))
  (displayln "body starts")
  (+ used used))

(! (three-steps))
(! (touch-first (note 'a) (note 'b)))
(! (with-local))
(! (begin (note 1) (note 2) 'begun))
(! (let ([x (note 'bound)]) (displayln "let body") x))
(! (when (note #t) (note 'w1) (note 'w2)))
(! (unless (note #f) (note 'u1) (note 'u2)))
(! (cond [(note #f) 'no] [else (note 'c1) (note 'c2)]))
(! (begin0 (note 'kept) (note 'dropped)))
(! (let () (list (note 'inside-a-list)) 'shallow))
