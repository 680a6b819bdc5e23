;; A sequence does not force its earlier expressions, so an operand that was passed only for its
;; effect is lost. --force-sequences brings it back.
;; runs: lazy lazy+force-sequences strict
(define lamp 'off)
(define (perform action) action 'performed)
(perform (set! lamp 'on))
;=> performed
lamp
;=> on
;=> [lazy] off
