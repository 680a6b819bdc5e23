;;; SRFI 45: promises for iterative algorithms

;; (lazy expression)
;; Another name for delay-force.
(define-syntax lazy
  (syntax-rules ()
    ((_ expression) (delay-force expression))))

;; A promise whose value is x, computed now. Unlike make-promise, it wraps a promise too.
(define-strict (eager x)
  (delay x))
