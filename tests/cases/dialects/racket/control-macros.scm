#lang racket
;; runs: strict
;; Small macros, parameters and continuations add control forms.

(define-syntax-rule (while test body ...)
  (let loop () (when test body ... (loop))))

(define-syntax-rule (swap! a b)
  (let ([tmp a]) (set! a b) (set! b tmp)))

(define-syntax first-true
  (syntax-rules ()
    [(_) #f]
    [(_ e more ...) (let ([v e]) (if v v (first-true more ...)))]))

(define indent (make-parameter ""))
(define (say x) (printf "~a~a\n" (indent) x))

(define-values (tmp other) (values 84 36))
(while (positive? other)
  (say (list tmp other))
  (set! tmp (remainder tmp other))
  (swap! tmp other))
tmp
(let ([v 5]) (first-true #f v (error "not reached")))
(parameterize ([indent "  "]) (say "nested"))
(say "flush left")

(define (product xs)
  (call/cc
   (lambda (leave)
     (dynamic-wind
      (thunk (say 'in))
      (thunk (foldl (lambda (x p) (if (zero? x) (leave 'zero) (* x p))) 1 xs))
      (thunk (say 'out))))))
(product '(2 3 4))
(product '(2 0 oops))
(let ([start (current-inexact-milliseconds)])
  (list (real? start) (exact-integer? (current-milliseconds))))
