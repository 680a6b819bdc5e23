;; The analyzing evaluator: the plain one's language, with syntax looked at once.
;; `analyze` turns an expression into a runner, a host procedure that takes an
;; environment and does only the work that is left for run time.
;;
;;   (load "analyzing.scm")
;;   (define env (make-global-environment))
;;   (analyzing-eval '(let ((side 7)) (* side side)) env)   ; 49

(include "common.scm")

(define (analyzing-eval expr env)
  ((analyze expr) env))

(define (analyze expr)
  (case (expression-kind expr)
    ((variable) (lambda (env) (variable-value expr env)))
    ((constant) (constant-runner expr))
    ((application) (analyze-application expr))
    ((quote) (constant-runner (quoted-datum expr)))
    ((if) (analyze-if expr))
    ((or) (analyze-or (operands expr)))
    ((set!) (analyze-store assign! (set-name expr) (set-value expr)))
    ((define) (analyze-store define! (define-name expr) (define-value expr)))
    ((lambda) (analyze-lambda expr))
    ((begin) (analyze-sequence (operands expr)))
    ((derived) (analyze (expand expr)))))

(define (analyzing-apply procedure arguments)
  (cond ((primitive? procedure) (apply-primitive procedure arguments))
        ((compound? procedure) (run-body procedure arguments))
        (else (not-a-procedure procedure))))

(define (run-body procedure arguments)
  (define env (call-environment procedure arguments))
  ((compound-code procedure) env))

(define (constant-runner value)
  (lambda (env) value))

(define (analyze-application expr)
  (define run-operator (analyze (operator expr)))
  (define operand-runners (map-in-order analyze (operands expr)))
  (lambda (env)
    (define arguments (map-in-order (lambda (run) (run env)) operand-runners))
    (define procedure (run-operator env))
    (analyzing-apply procedure arguments)))

(define (analyze-if expr)
  (define run-test (analyze (if-test expr)))
  (define run-then (analyze (if-then expr)))
  (define run-else (analyze (if-else expr)))
  (lambda (env)
    (if (run-test env) (run-then env) (run-else env))))

(define (analyze-store store! name expr)
  (define run-value (analyze expr))
  (lambda (env)
    (define value (run-value env))
    (store! name value env)))

(define (analyze-lambda expr)
  (define locals (defined-names (lambda-body expr)))
  (define code (analyze-sequence (lambda-body expr)))
  (lambda (env) (make-compound expr locals code env)))

(define (analyze-or tests)
  (define (either run-first run-rest)
    (lambda (env) (or (run-first env) (run-rest env))))
  (if (null? tests)
      (constant-runner #f)
      (analyze-chain either tests)))

(define (analyze-sequence exprs)
  (define (both run-first run-rest)
    (lambda (env) (run-first env) (run-rest env)))
  (analyze-chain both exprs))

;; Joins the runners of one or more expressions with `link`. The last one stays
;; in tail position.
(define (analyze-chain link exprs)
  (define run-first (analyze (car exprs)))
  (define run-rest (and (pair? (cdr exprs)) (analyze-chain link (cdr exprs))))
  (if run-rest (link run-first run-rest) run-first))

(define (make-global-environment)
  (global-environment analyzing-eval analyzing-apply))
