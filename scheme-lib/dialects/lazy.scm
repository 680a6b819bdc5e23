;;; Lazy Racket
;;;
;;; It has all of Racket's names too, which are lazy where pairs and operands are.

;; (cycle x ...): the infinite list of the arguments, over and over.
(define (cycle . items) (%base:cycle items))

;; (values x ...): returns all the arguments at once. None is computed until it is needed.
(define (values . items) (%unforced-values items))

;; (vector x ...): a vector of the arguments. None is computed until it is needed.
(define (vector . items) (%unforced-vector items))

;; Stores x at index. It is not computed until it is needed.
(define (vector-set! (items strict) (index strict) x) (%vector-set! items index (%field-list x)))

;; A vector of the elements of a list. None is computed until it is needed.
(define-strict (list->vector items) (%unforced-vector (!list items)))

;; (let-values ([(name ...) expression] ...) body ...)
;; Binds a name to each of the values that an expression gives. The expression waits until one of
;; its names is needed.
(define-syntax let-values
  (syntax-rules ()
    ((_ () first body ...) (let () first body ...))
    ((_ ((names expression) binding ...) first body ...)
     (let ((results (%results 'names expression)))
       (let-values (binding ...) (%define-each names results) first body ...)))))

;; (let*-values ([(name ...) expression] ...) body ...)
;; Like let-values, but each expression sees the names before it.
(define-syntax let*-values
  (syntax-rules ()
    ((_ () first body ...) (let () first body ...))
    ((_ (binding more ...) first body ...)
     (let-values (binding) (let*-values (more ...) first body ...)))))

;; (letrec-values ([(name ...) expression] ...) body ...)
;; Like let-values, but each expression sees all the names.
(define-syntax letrec-values
  (syntax-rules ()
    ((_ ((names expression) ...) first body ...)
     (let () (%define-waiting names expression) ... (let () first body ...)))))

(define-syntax %define-waiting
  (syntax-rules ()
    ((_ names expression)
     (begin (define results (%results 'names expression))
            (%define-each names results)))))

(define-syntax %define-each
  (syntax-rules ()
    ((_ () results) (begin))
    ((_ (name . names) results)
     (begin (define name (car results))
            (%define-each names (cdr results))))
    ((_ name results) (define name results))))

(define (%results (names strict) produced)
  (let (((results strict) (%values->list produced)))
    (if (%accepts? names results)
        results
        (error "result arity mismatch: the number of values does not fit" names))))

;; Forces all the pairs of a list, but not its elements, and gives the list.
(define-strict (!list items) (length items) items)

;; Forces all the pairs and the elements of a list, and gives the list.
(define-strict (!!list items) (for-each ! items) items)

;; (!values x): forces x, which may be multiple values.
(define !values !)

;; (!!values x): forces x, which may be multiple values, and everything inside it.
(define !!values !!)

;; (split-values x): gives x as it is. It may be multiple values.
(define split-values identity)

;; What if, and and or are when they are passed as values.
(define (%if test consequent . alternative)
  (cond (test consequent)
        ((pair? alternative) (car alternative))
        (else (void))))

(define (%and . items) (every identity items))

(define (%or . items) (any identity items))
