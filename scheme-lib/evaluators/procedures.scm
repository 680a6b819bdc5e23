;; Procedures of the evaluated language, and the frame that a call makes.

(define primitive-tag (make-tag 'primitive))
(define (make-primitive name implementation) (vector primitive-tag name implementation))
(define (primitive? value) (tagged? value primitive-tag))
(define (primitive-name primitive) (vector-ref primitive 1))

(define (apply-primitive primitive arguments)
  (apply (vector-ref primitive 2) arguments))

;; `source` is the lambda expression and `locals` are the names that its body
;; defines. `code` is that body, in whatever form the evaluator runs.
(define compound-tag (make-tag 'compound))
(define (make-compound source locals code env) (vector compound-tag source locals code env))
(define (compound? value) (tagged? value compound-tag))
(define (compound-source procedure) (vector-ref procedure 1))
(define (compound-locals procedure) (vector-ref procedure 2))
(define (compound-code procedure) (vector-ref procedure 3))
(define (compound-environment procedure) (vector-ref procedure 4))

;; The procedure for a lambda expression, with the body as it was written.
(define (close-over expr env)
  (make-compound expr (defined-names (lambda-body expr)) (lambda-body expr) env))

;; The environment in which a call of `procedure` runs.
(define (call-environment procedure arguments)
  (define parameters (lambda-parameters (compound-source procedure)))
  (define bindings (bind-parameters parameters parameters arguments '()))
  (make-frame (bind-locals (compound-locals procedure) bindings)
              (compound-environment procedure)))

(define (bind-parameters all names arguments bindings)
  (cond ((symbol? names) (cons (cons names arguments) bindings))
        ((null? names)
         (if (null? arguments) bindings (error "Too many arguments for" all)))
        ((null? arguments) (error "Too few arguments for" all))
        (else (bind-parameters all (cdr names) (cdr arguments)
                               (cons (cons (car names) (car arguments)) bindings)))))

(define (bind-locals names bindings)
  (if (null? names)
      bindings
      (bind-locals (cdr names) (cons (cons (car names) unassigned) bindings))))

(define (not-a-procedure value)
  (error "Not a procedure:" (printable value)))

;; A copy of `value` that describes each procedure without its environment.
(define (printable value)
  (cond ((pair? value) (cons (printable (car value)) (printable (cdr value))))
        ((primitive? value) (list 'primitive-procedure (primitive-name value)))
        ((compound? value)
         (let ((source (compound-source value)))
           (list 'compound-procedure (lambda-parameters source) (lambda-body source)
                 '<procedure-env>)))
        ((vector? value) (list->vector (map printable (vector->list value))))
        (else value)))
