;; An environment is a frame: a list of (name . value) bindings, and the
;; enclosing environment or #f. It is a vector because `vector` and
;; `vector-set!` force their operands on a lazy host, where `cons` does not.

(define (make-frame bindings parent) (vector bindings parent))
(define (frame-bindings frame) (vector-ref frame 0))
(define (frame-parent frame) (vector-ref frame 1))

;; The value of a local name whose definition has not run yet.
(define unassigned (make-tag 'unassigned))

(define (find-binding name env)
  (if env
      (or (assq name (frame-bindings env))
          (find-binding name (frame-parent env)))
      (error "Unbound variable:" name)))

(define (variable-value name env)
  (define value (cdr (find-binding name env)))
  (if (eq? value unassigned)
      (error "Unassigned variable:" name)
      value))

(define (assign! name value env)
  (set-cdr! (find-binding name env) value)
  'ok)

(define (define! name value env)
  (define older (frame-bindings env))
  (define binding (assq name older))
  (if binding
      (set-cdr! binding value)
      (vector-set! env 0 (cons (cons name value) older)))
  'ok)
