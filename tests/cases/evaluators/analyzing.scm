;; The analyzing evaluator runs applicative-order programs, whatever its host's strategy.
;; runs: strict lazy
;; heavy
(load "../../../scheme-lib/evaluators/analyzing.scm")

(define evaluate analyzing-eval)
(include "applicative-order.include")
