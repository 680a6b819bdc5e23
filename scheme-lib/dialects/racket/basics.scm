;;; Racket: procedures and control

;; The object that stands for the end of input.
(define eof (eof-object))

;; Whether x is the value of an expression that has none worth showing.
(define-strict (void? x) (eq? x (void)))

;; If exactly one of a and b is true, gives that one. Otherwise gives #f.
(define-strict (xor a b) (if a (and (not b) a) b))

;; (nand expression ...)
;; Whether some expression is false. It stops at the first that is.
(define-syntax nand
  (syntax-rules () ((_ expression ...) (not (and expression ...)))))

;; (nor expression ...)
;; Whether every expression is false. It stops at the first that is not.
(define-syntax nor
  (syntax-rules () ((_ expression ...) (not (or expression ...)))))

;; A procedure that ignores its arguments and returns x.
(define (const x)
  (lambda ignored x))

;; (compose f ...): a procedure that applies the last f, then the one before it, and so on.
(define (compose . procedures)
  (cond ((null? procedures) values)
        ((null? (cdr procedures)) (car procedures))
        (else (let (((outer strict) (car procedures))
                    ((inner strict) (apply compose (cdr procedures))))
                (lambda arguments
                  (apply outer (%values->list (apply inner arguments))))))))

;; Another name for compose.
(define compose1 compose)

;; (curry f x ...): a procedure like f whose first arguments are already given. It calls f once it
;; has all the arguments that f needs.
(define (curry (f strict) . given)
  (lambda more
    (let (((all strict) (append given more)))
      (if (< (length all) (%least-arguments f))
          (apply curry f all)
          (apply f all)))))

;; (curryr f x ...): a procedure like f whose last arguments are already given.
(define (curryr (f strict) . given)
  (lambda more (apply f (append more given))))

;; A procedure that is true where test is false.
(define (negate test)
  (lambda arguments (not (apply test arguments))))

;; (conjoin test ...): a procedure that is true where every test is.
(define (conjoin . tests)
  (lambda arguments (every (lambda (test) (apply test arguments)) tests)))

;; (disjoin test ...): a procedure that is true where some test is.
(define (disjoin . tests)
  (lambda arguments (any (lambda (test) (apply test arguments)) tests)))

;; (parameterize* ([parameter value] ...) body ...)
;; Like parameterize, but each value sees the parameters before it.
(define-syntax parameterize*
  (syntax-rules ()
    ((_ () first body ...) (let () first body ...))
    ((_ (binding more ...) first body ...)
     (parameterize (binding) (parameterize* (more ...) first body ...)))))

;; (collect-garbage [request]): does nothing, as leval collects garbage when it needs to.
(define (collect-garbage . options) (void))

;; (thunk body ...)
;; A procedure of no arguments.
(define-syntax thunk
  (syntax-rules () ((_ first body ...) (lambda () first body ...))))

;; (begin0 first expression ...)
;; Evaluates the expressions in turn and gives the value of the first.
(define-syntax begin0
  (syntax-rules ()
    ((_ first expression ...)
     (let (((result strict) first)) expression ... result))))

;; (local (definition ...) body ...)
;; A body with definitions of its own.
(define-syntax local
  (syntax-rules ()
    ((_ (definition ...) first body ...) (let () definition ... first body ...))))

;; (letrec-values ([(name ...) expression] ...) body ...)
;; Like let-values, but each expression sees all the names.
(define-syntax letrec-values
  (syntax-rules ()
    ((_ ((names expression) ...) first body ...)
     (let () (define-values names expression) ... (let () first body ...)))))

;; (let/cc name body ...)
;; Binds name to the continuation of the body.
(define-syntax let/cc
  (syntax-rules () ((_ name first body ...) (call/cc (lambda (name) first body ...)))))

;; (let/ec name body ...)
;; The same as let/cc.
(define-syntax let/ec
  (syntax-rules () ((_ name first body ...) (let/cc name first body ...))))

;; Another name for call/cc.
(define call/ec call/cc)

;; (define-syntax-rule (name pattern ...) template)
;; Defines a macro with one rule.
(define-syntax define-syntax-rule
  (syntax-rules ()
    ((_ (name . pattern) template)
     (define-syntax name (syntax-rules () ((_ . pattern) template))))))

;; What a parameter list turns into from its first [name default] on.
(define-syntax %bind-options
  (syntax-rules (#:required #:keyword)
    ((_ given keywords () body ...)
     (if (null? given)
         (let () body ...)
         (%base:error "Too many arguments, starting from:" (car given))))
    ((_ given keywords ((#:keyword keyword (name default)) . more) body ...)
     (let ((name (cond ((assq 'keyword keywords) => cdr) (else default))))
       (%bind-options given keywords more body ...)))
    ((_ given keywords ((#:keyword keyword name) . more) body ...)
     (let (((entry strict)
            (or (assq 'keyword keywords) (%base:error "A keyword argument is missing:" 'keyword))))
       (let ((name (cdr entry))) (%bind-options given keywords more body ...))))
    ((_ given keywords ((#:required name) . more) body ...)
     (if (null? given)
         (%base:error "Too few arguments: there is none for" 'name)
         (%bind-options given keywords ((name #f) . more) body ...)))
    ((_ given keywords ((name default) . more) body ...)
     (let ((name (if (null? given) default (car given)))
           ((others strict) (if (null? given) given (cdr given))))
       (%bind-options others keywords more body ...)))
    ((_ given keywords (name . more) body ...)
     (syntax-error "A parameter after an optional one needs a default:" name))
    ((_ given keywords rest body ...)
     (let ((rest given)) body ...))))

;; The same for a whole parameter list that has the keywords in it.
(define-syntax %bind-keywords
  (syntax-rules ()
    ((_ given allowed parameters body ...)
     (let (((keywords strict) (%keyword-entries given 'allowed))
           ((others strict) (%without-keywords given)))
       (%bind-options others keywords parameters body ...)))))

;; A (keyword . value) pair for each keyword among some arguments.
(define-strict (%keyword-entries arguments allowed)
  (cond ((null? arguments) '())
        ((not (and (keyword? (car arguments)) (pair? (cdr arguments))))
         (%keyword-entries (cdr arguments) allowed))
        ((memq (car arguments) allowed)
         (%cons (cons (car arguments) (cadr arguments))
                (%keyword-entries (cddr arguments) allowed)))
        (else (%base:error "This procedure takes no such keyword argument:" (car arguments)))))

;; (keyword-apply f keywords values x ... items): like apply, and passes each value under its
;; keyword.
(define-strict (keyword-apply f keywords its-values . more)
  (apply f (append (append-map list keywords its-values) (apply list* more))))

;; The name of a procedure as a symbol, or #f if x has none.
(define-strict (object-name x)
  (cond ((regexp? x) (%regexp-source x))
        ((hash-table-ref/default %given-names x #f) => (lambda (name) (string->symbol (~a name))))
        (else (%procedure-name x))))

;; The value that follows a keyword such as #:key among some arguments.
(define (%keyword-value (keyword strict) (arguments strict) default)
  (let (((found strict) (memq keyword arguments)))
    (if (and found (pair? (cdr found))) (cadr found) default)))

;; The arguments that are neither a keyword nor its value.
(define-strict (%without-keywords arguments)
  (cond ((null? arguments) '())
        ((and (keyword? (car arguments)) (pair? (cdr arguments)))
         (%without-keywords (cddr arguments)))
        (else (%cons (car arguments) (%without-keywords (cdr arguments))))))

;; Whether x is a keyword, such as #:key.
(define-strict (keyword? x)
  (and (symbol? x) (string-prefix? (symbol->string x) "#:")))

;; The milliseconds since the start of 1970, as a float.
(define (current-inexact-milliseconds) (* 1000 (current-second)))

;; The milliseconds since the start of 1970, as an exact integer.
(define (current-milliseconds) (exact-floor (current-inexact-milliseconds)))

;; The seconds since the start of 1970, as an exact integer.
(define (current-seconds) (exact-floor (current-second)))

;; The milliseconds since leval started, as an exact integer.
(define (current-process-milliseconds) (exact-floor (real-time)))

;; (time body ...)
;; Gives the body's value, and prints the milliseconds that it took. Only real time is measured.
(define-syntax time
  (syntax-rules () ((_ first body ...) (%timed (lambda () first body ...)))))

(define-strict (%timed work)
  (let* (((start strict) (real-time)) ((result strict) (work)))
    (printf "real time: ~a\n" (exact-round (- (real-time) start)))
    result))

;; Applies f to the list of arguments. Gives four values: the list of the results, the milliseconds
;; taken, the same milliseconds again, and 0.
(define-strict (time-apply f arguments)
  (let* (((start strict) (real-time))
         ((results strict) (%values->list (apply f arguments)))
         ((taken strict) (exact-round (- (real-time) start))))
    (values results taken taken 0)))

;; A new environment for eval, with the names of R5RS.
(define (make-base-namespace) (scheme-report-environment 5))

;; (define-namespace-anchor name)
;; Defines name for namespace-anchor->namespace.
(define-syntax define-namespace-anchor
  (syntax-rules () ((_ name) (define name user-initial-environment))))

;; The environment of the program's top level, for eval.
(define (namespace-anchor->namespace anchor) anchor)

;; A parameter that exists only so that programs can set it. eval ignores it, and uses the program's
;; top level by default.
(define current-namespace (make-parameter user-initial-environment))
