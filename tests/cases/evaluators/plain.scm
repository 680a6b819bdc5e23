;; The plain evaluator runs applicative-order programs, whatever its host's strategy.
;; runs: strict lazy
;; heavy
(load "../../../scheme-lib/evaluators/plain.scm")

(define evaluate plain-eval)
(include "applicative-order.include")
