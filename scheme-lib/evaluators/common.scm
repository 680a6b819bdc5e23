;; What the three evaluators share.
;;
;; They are portable Scheme, and they also run on a lazy host, where the
;; operands of a compound procedure and the bindings of a `let` wait. One habit
;; makes that work, so keep it when you change them: whatever has an effect, can
;; fail or reads mutable state is never such an operand. It gets a name first,
;; from an internal `define`, which evaluates at once under every strategy.
;;
;; Load one evaluator at a time: each has its own `make-global-environment`.

;; Like `map`, but calls f on the items at once, from first to last.
(define (map-in-order f items)
  (if (null? items)
      '()
      (let ()
        (define head (f (car items)))
        (define tail (map-in-order f (cdr items)))
        (cons head tail))))

;; An evaluator's own objects are vectors that start with a tag. A tag is a
;; fresh pair, so the evaluated program cannot forge one.
(define (make-tag name) (list name))

(define (tagged? value tag)
  (and (vector? value)
       (> (vector-length value) 0)
       (eq? (vector-ref value 0) tag)))

(include "syntax.scm")
(include "derived.scm")
(include "files.scm")
(include "environments.scm")
(include "procedures.scm")
(include "primitives.scm")
(include "library.scm")
