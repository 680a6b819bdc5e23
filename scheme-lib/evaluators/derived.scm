;; Derived forms. Each is rewritten into simpler ones, so no evaluator knows
;; them. To add a form, write its rewriter and list it in `derived-forms`.

;; A variable for rewriters. The space keeps it apart from a program's names.
(define hidden (string->symbol "hidden value"))

(define (rewrite-and . tests)
  (cond ((null? tests) #t)
        ((last-one? tests) (car tests))
        (else `(if ,(car tests) (and ,@(cdr tests)) #f))))

(define (rewrite-cond . clauses)
  (if (null? clauses)
      #f
      (rewrite-clause (caar clauses) (cdar clauses) (cdr clauses))))

(define (rewrite-clause test body later)
  (cond ((eq? test 'else)
         (if (null? later)
             `(begin ,@body)
             (error "The else clause must come last:" later)))
        ((null? body)
         `(or ,test (cond ,@later)))
        ((eq? (car body) '=>)
         `(let ((,hidden ,test))
            (if ,hidden (,(cadr body) ,hidden) (cond ,@later))))
        (else
         `(if ,test (begin ,@body) (cond ,@later)))))

(define (rewrite-case key . clauses)
  (define (cond-clause clause)
    (if (eq? (car clause) 'else)
        clause
        `((memv ,hidden ',(car clause)) ,@(cdr clause))))
  `(let ((,hidden ,key))
     (cond ,@(map cond-clause clauses))))

(define (rewrite-let bindings . body)
  (if (symbol? bindings)
      (rewrite-named-let bindings (car body) (cdr body))
      `((lambda ,(map car bindings) ,@body) ,@(map cadr bindings))))

(define (rewrite-named-let name bindings body)
  `((letrec ((,name (lambda ,(map car bindings) ,@body))) ,name)
    ,@(map cadr bindings)))

(define (rewrite-let* bindings . body)
  (if (null? bindings)
      `(let () ,@body)
      `(let (,(car bindings)) (let* ,(cdr bindings) ,@body))))

(define (rewrite-letrec bindings . body)
  `(let ()
     ,@(map (lambda (binding) `(define ,@binding)) bindings)
     (let () ,@body)))

;; Lists only, and one level only: templates do not nest.
(define (rewrite-quasiquote template)
  (define (marked? part mark) (and (pair? part) (eq? (car part) mark)))
  (cond ((not (pair? template)) (list 'quote template))
        ((marked? template 'unquote) (cadr template))
        ((marked? (car template) 'unquote-splicing)
         (list 'append (cadr (car template)) (rewrite-quasiquote (cdr template))))
        (else
         (list 'cons
               (rewrite-quasiquote (car template))
               (rewrite-quasiquote (cdr template))))))

(define (rewrite-include path)
  `(begin ,@(read-program path)))

(define derived-forms
  (list (list 'and rewrite-and)
        (list 'cond rewrite-cond)
        (list 'case rewrite-case)
        (list 'let rewrite-let)
        (list 'let* rewrite-let*)
        (list 'letrec rewrite-letrec)
        (list 'letrec* rewrite-letrec)
        (list 'quasiquote rewrite-quasiquote)
        (list 'include rewrite-include)))

(define (derived-form? expr) (assq (car expr) derived-forms))

;; Rewrites a derived form by one step.
(define (expand expr)
  (apply (cadr (assq (car expr) derived-forms)) (cdr expr)))
