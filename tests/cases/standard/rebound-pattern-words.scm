;; `...` and `_` mean what they are bound to where the macro is defined.
;; runs: strict lazy
(define (inner ...)
  (define-syntax pair-up (syntax-rules () ((_ a) (list a ...))))
  (pair-up 1))
(inner 2)
;=> (1 2)
(let ((... 5))
  (letrec-syntax ((all (syntax-rules ::: () ((_ x :::) (list x ::: ...)))))
    (all 1 2)))
;=> (1 2 5)

;; Macros from outside the binding keep their ellipsis, also in the macros that they write.
(define-syntax define-lister
  (syntax-rules () ((_ name) (define-syntax name (syntax-rules () ((_ x (... ...)) (list x (... ...))))))))
(let ((... 3))
  (define-lister gather)
  (let-values (((a b) (values 1 2))) (gather a b ...)))
;=> (1 2 3)

(let ((_ 'outer))
  (let-syntax ((same (syntax-rules () ((same _) _))) (third (syntax-rules () ((_ _ _ c) c))))
    (list (same 7) (third 1 2 3))))
;=> (7 3)

(import (rename (only (scheme base) ...) (... etc)))
(let-syntax ((sum (syntax-rules () ((_ x etc) (+ x etc))))) (sum 1 2 3))
;=> 6
