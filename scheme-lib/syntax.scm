;;; More derived forms

;; (assert test detail ...)
;; Raises an error that shows the test and the details, unless the test is true.
(define-syntax assert
  (syntax-rules ()
    ((_ test detail ...)
     (unless test (error "Assertion failed:" 'test detail ...)))))

;; (let-values (((name ...) expression) ...) body ...)
;; Like let, but binds a name to each of the values that an expression gives.
(define-syntax let-values
  (syntax-rules ()
    ((_ () first body ...)
     (let () first body ...))
    ((_ ((formals expression) binding ...) first body ...)
     (let (((results strict) (%values->list expression)))
       (let-values (binding ...)
         (apply (lambda formals first body ...) results))))))

;; (let*-values (((name ...) expression) ...) body ...)
;; Like let-values, but each expression sees the names before it.
(define-syntax let*-values
  (syntax-rules ()
    ((_ () first body ...)
     (let () first body ...))
    ((_ ((formals expression) binding ...) first body ...)
     (let-values ((formals expression))
       (let*-values (binding ...) first body ...)))))

;; (case-lambda ((parameter ...) body ...) ...)
;; A procedure that runs the first clause whose parameters fit its arguments.
(define-syntax case-lambda
  (syntax-rules ()
    ((_ (formals first body ...) ...)
     (lambda arguments
       (cond ((%accepts? 'formals arguments)
              (apply (lambda formals first body ...) arguments))
             ...
             (else
              (error "Wrong number of arguments: no clause of case-lambda takes"
                     (length arguments))))))))

(define-strict (%accepts? formals arguments)
  (cond ((pair? formals)
         (and (pair? arguments) (%accepts? (cdr formals) (cdr arguments))))
        ((null? formals) (null? arguments))
        (else #t)))

;; (parameterize ((parameter value) ...) body ...)
;; Gives parameter objects new values while the body runs, and forces its result.
(define-syntax parameterize
  (syntax-rules ()
    ((_ () first body ...)
     (! (let () first body ...)))
    ((_ ((parameter value) binding ...) first body ...)
     (let* (((object strict) parameter)
            ((converted strict) (%converted (%parameter-converter object) value)))
       (parameterize (binding ...)
         (%parameterize object converted (lambda () first body ...)))))))

(define-strict (%converted converter value)
  (if converter (converter value) value))

;; (guard (name (test expression ...) ...) body ...)
;; Runs the body and forces its result. If the body raises something, name is bound to it and the
;; clauses are tried, as in cond. If no clause applies, it is raised again.
(define-syntax guard
  (syntax-rules (else)
    ((_ (name clause ... (else result ...)) first body ...)
     (%guard (lambda ((name strict) way-back) (cond clause ... (else result ...)))
             #f
             (lambda () first body ...)))
    ((_ (name clause ...) first body ...)
     (%guard (lambda ((name strict) way-back) (cond clause ... (else (%decline way-back))))
             #t
             (lambda () first body ...)))))

;; The operands of a record's constructor, delayed even where pairs are strict.
(define (%field-list . fields)
  fields)
