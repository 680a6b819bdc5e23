;; The plain evaluator: applicative order, straight from the text of a program.
;;
;;   (load "plain.scm")
;;   (define env (make-global-environment))
;;   (plain-eval '(let ((side 7)) (* side side)) env)   ; 49
;;
;; It knows every form and primitive that it is written in, so it can run
;; itself: (plain-eval '(include "plain.scm") env).

(include "common.scm")

(define (plain-eval expr env)
  (case (expression-kind expr)
    ((variable) (variable-value expr env))
    ((constant) expr)
    ((application) (eval-application expr env))
    ((quote) (quoted-datum expr))
    ((if) (eval-if expr env))
    ((or) (eval-or (operands expr) env))
    ((set!) (eval-and-store assign! (set-name expr) (set-value expr) env))
    ((define) (eval-and-store define! (define-name expr) (define-value expr) env))
    ((lambda) (close-over expr env))
    ((begin) (eval-sequence (operands expr) env))
    ((derived) (plain-eval (expand expr) env))))

(define (plain-apply procedure arguments)
  (cond ((primitive? procedure) (apply-primitive procedure arguments))
        ((compound? procedure) (eval-body procedure arguments))
        (else (not-a-procedure procedure))))

;; Operands first, then the operator, as under leval --strict.
(define (eval-application expr env)
  (define arguments
    (map-in-order (lambda (operand) (plain-eval operand env)) (operands expr)))
  (define procedure (plain-eval (operator expr) env))
  (plain-apply procedure arguments))

(define (eval-body procedure arguments)
  (define env (call-environment procedure arguments))
  (eval-sequence (compound-code procedure) env))

(define (eval-if expr env)
  (if (plain-eval (if-test expr) env)
      (plain-eval (if-then expr) env)
      (plain-eval (if-else expr) env)))

(define (eval-or tests env)
  (cond ((null? tests) #f)
        ((last-one? tests) (plain-eval (car tests) env))
        (else (or (plain-eval (car tests) env)
                  (eval-or (cdr tests) env)))))

(define (eval-and-store store! name expr env)
  (define value (plain-eval expr env))
  (store! name value env))

(define (eval-sequence exprs env)
  (cond ((last-one? exprs) (plain-eval (car exprs) env))
        (else (plain-eval (car exprs) env)
              (eval-sequence (cdr exprs) env))))

(define (make-global-environment)
  (global-environment plain-eval plain-apply))
