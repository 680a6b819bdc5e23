;; The core language: what kind an expression is, and where its parts are.

(define core-keywords '(quote if or set! define lambda begin))

;; A core keyword, or one of constant, variable, derived and application.
(define (expression-kind expr)
  (cond ((symbol? expr) 'variable)
        ((null? expr) (error "Empty combination:" expr))
        ((not (pair? expr)) 'constant)
        ((memq (car expr) core-keywords) (car expr))
        ((derived-form? expr) 'derived)
        (else 'application)))

(define (quoted-datum expr) (cadr expr))

(define (if-test expr) (cadr expr))
(define (if-then expr) (caddr expr))
(define (if-else expr) (if (null? (cdddr expr)) #f (cadddr expr)))

(define (set-name expr) (cadr expr))
(define (set-value expr) (caddr expr))

;; (define (name . parameters) . body) is short for defining name as a lambda.
(define (define-name expr)
  (if (pair? (cadr expr)) (caadr expr) (cadr expr)))
(define (define-value expr)
  (if (pair? (cadr expr))
      `(lambda ,(cdadr expr) ,@(cddr expr))
      (caddr expr)))

(define (lambda-parameters expr) (cadr expr))
(define (lambda-body expr) (cddr expr))

(define (operator expr) (car expr))

;; The operands of an application, or the expressions of a `begin` or an `or`.
(define (operands expr) (cdr expr))

(define (last-one? items) (null? (cdr items)))

;; The names that a body defines for itself, however deep in `begin`s and
;; conditionals. The whole body is their scope.
(define (defined-names body)
  (if (null? body)
      '()
      (append (names-defined-by (car body)) (defined-names (cdr body)))))

(define (names-defined-by expr)
  (case (expression-kind expr)
    ((define) (list (define-name expr)))
    ((begin if or) (defined-names (operands expr)))
    ((derived) (names-defined-by (expand expr)))
    (else '())))
