#lang lazy
;; runs: lazy
;; Operands that would fail or loop are harmless while nothing needs them.

(define (forever) (forever))
(define (pick which a b) (if (eq? which 'left) a b))
(define (otherwise test usual fallback) (if test fallback usual))
(define (safe-ratio a b) (otherwise (zero? b) (/ a b) 'undefined))
(define (always x) (lambda (ignored) x))

(define broken (car '()))

(! (pick 'left 1 (/ 1 0)))
(! (pick 'right (forever) "right"))
(! (safe-ratio 6 4))
(! (safe-ratio 6 0))
(! ((always 'steady) broken))
(! (let ([bad (error "never raised")] [good 7]) (* good good)))
(length (list (/ 1 0) (forever) broken))
(! (cadr (list broken 'second broken)))
(! (car (cons 2.5 (forever))))
(pair? (cons broken broken))
(! (or #f 'found (forever)))
(! (and 1 #f (forever)))
(!! (map (always 0) (list broken (forever))))
