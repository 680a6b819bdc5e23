;;; Racket: pattern matching
;;;
;;; %with-pattern reads a pattern into a few plain kinds, and %fits turns those into a test. The
;;; test of a clause gives its body as a procedure, so a failure is only #f, and the body is a tail
;;; call.

;; (match expression [pattern body ...] ...)
;; Runs the body of the first clause whose pattern fits the value, with the pattern's variables
;; bound. After a pattern may come #:when test. A pattern forces only what it must look at.
(define-syntax match
  (syntax-rules ()
    ((_ expression (pattern first body ...) ...)
     (%match match expression (pattern first body ...) ...))))

;; (match* (expression ...) [(pattern ...) body ...] ...)
;; Like match, for several values at once.
(define-syntax match*
  (syntax-rules ()
    ((_ (expression ...) ((pattern ...) first body ...) ...)
     (%match match* (%field-list expression ...) ((list pattern ...) first body ...) ...))))

;; (match-lambda [pattern body ...] ...)
;; A procedure that matches its one argument.
(define-syntax match-lambda
  (syntax-rules ()
    ((_ (pattern first body ...) ...)
     (lambda (x) (%match match-lambda x (pattern first body ...) ...)))))

;; (match-lambda* [pattern body ...] ...)
;; A procedure that matches the list of its arguments.
(define-syntax match-lambda*
  (syntax-rules ()
    ((_ (pattern first body ...) ...)
     (lambda arguments (%match match-lambda* arguments (pattern first body ...) ...)))))

;; (match-let ([pattern expression] ...) body ...)
;; Like let, with a pattern in place of each name.
(define-syntax match-let
  (syntax-rules ()
    ((_ ((pattern expression)) first body ...)
     (%match match-let expression (pattern first body ...)))
    ((_ ((pattern expression) ...) first body ...)
     (%match match-let (%field-list expression ...) ((list pattern ...) first body ...)))))

;; (match-let* ([pattern expression] ...) body ...)
;; Like let*, with a pattern in place of each name.
(define-syntax match-let*
  (syntax-rules ()
    ((_ () first body ...) (let () first body ...))
    ((_ ((pattern expression) more ...) first body ...)
     (%match match-let* expression (pattern (match-let* (more ...) first body ...))))))

;; (match-define pattern expression)
;; Defines the variables of a pattern, which must fit the value.
(define-syntax match-define
  (syntax-rules ()
    ((_ pattern expression) (%with-pattern pattern %define-matched expression))))

;; (define/match (name parameter ...) [(pattern ...) body ...] ...)
;; Defines a procedure that matches its arguments, as match* does.
(define-syntax define/match
  (syntax-rules ()
    ((_ (name . parameters) clause ...)
     (define (name . parameters) (%match-parameters parameters () clause ...)))))

(define-syntax %match-parameters
  (syntax-rules ()
    ((_ () (name) ((pattern) . body) ...) (%match define/match name (pattern . body) ...))
    ((_ () (name ...) ((pattern ...) . body) ...)
     (%match define/match (%field-list name ...) ((list pattern ...) . body) ...))
    ((_ ((name default) . more) (earlier ...) clause ...)
     (%match-parameters more (earlier ... name) clause ...))
    ((_ (name . more) (earlier ...) clause ...)
     (%match-parameters more (earlier ... name) clause ...))
    ((_ () names clause ...)
     (syntax-error "Malformed define/match: a clause is [(pattern ...) body ...]:" clause ...))
    ((_ rest (earlier ...) clause ...) (%match-parameters () (earlier ... rest) clause ...))))

;; Whether x is the error of a match in which no pattern fits.
(define-strict (exn:misc:match? x)
  (and (error-object? x) (string-contains? (exn-message x) ": no matching clause for ")))

(define-strict (%no-match who x) (%fail who "no matching clause for" x))

(define-syntax %match
  (syntax-rules ()
    ((_ who expression (pattern . body) ...)
     (let ((x expression))
       (let (((chosen strict) (or (%with-pattern pattern %clause x . body) ... (%no-match 'who x))))
         (chosen))))))

(define-syntax %clause
  (syntax-rules (#:when)
    ((_ names pattern x #:when test first body ...)
     (%fits pattern x (and test (lambda () first body ...))))
    ((_ names pattern x body ...) (%fits pattern x (lambda () body ...)))))

(define-syntax %define-matched
  (syntax-rules ()
    ((_ (name ...) pattern expression)
     (begin
       (define found
         (let ((x expression))
           (or (%fits pattern x (%field-list name ...)) (%no-match 'match-define x))))
       (%define-in-turn (name ...) found)))))

(define-syntax %define-in-turn
  (syntax-rules ()
    ((_ () items) (begin))
    ((_ (name) items) (define name (car items)))
    ((_ (name . more) items) (begin (define name (car items)) (%define-in-turn more (cdr items))))))

;; (%fits pattern x success): the value of success if the variable x fits, or else #f.
(define-syntax %fits
  (syntax-rules (#:bind #:datum #:same #:test #:pair #:and #:or #:not #:app #:repeat
                 #:vector #:struct #:values #:regexp)
    ((_ (#:bind name) x success) (let ((name x)) success))
    ((_ (#:datum ()) x success) (and (null? x) success))
    ((_ (#:datum datum) x success) (and (equal? x 'datum) success))
    ((_ (#:same expression) x success) (and (equal? x expression) success))
    ((_ (#:test test) x success) (and (test x) success))
    ((_ (#:pair first rest) x success)
     (let (((pair strict) x))
       (and (pair? pair)
            (%unpair (head tail pair) (%fits first head (%fits rest tail success))))))
    ((_ (#:and) x success) success)
    ((_ (#:and first more ...) x success) (%fits first x (%fits (#:and more ...) x success)))
    ((_ (#:or () choice ...) x success) (and (or (%fits choice x #t) ...) success))
    ((_ (#:or (name ...) choice ...) x success)
     (let (((row strict) (or (%fits choice x (%field-list name ...)) ...)))
       (and row (let () (%define-in-turn (name ...) row) success))))
    ((_ (#:not pattern) x success) (and (not (%fits pattern x #t)) success))
    ((_ (#:app f pattern) x success) (let ((result (f x))) (%fits pattern result success)))
    ((_ (#:repeat (name ...) least each rest) x success)
     (%fit-run x
               least
               (lambda (item) (%fits each item (%field-list name ...)))
               (lambda (rows tail) (%let-columns (name ...) rows 0 (%fits rest tail success)))))
    ((_ (#:vector count parts) x success)
     (and (vector? x) (%fits (#:app vector->list parts) x success)))
    ((_ (#:struct name count parts) x success)
     (let (((fields strict) (%fields-if name count x))) (%fits parts fields success)))
    ((_ (#:values f count parts) x success)
     (let (((results strict) (%values->list (f x)))) (%fits parts results success)))
    ((_ (#:regexp source px? groups) x success)
     (let (((found strict) (and (string? x) (regexp-match (%as-regexp source px?) x))))
       (and found (%fits groups found success))))))

;; Takes as many elements as fit, and then gives them back one by one until finish accepts the rest.
;; For each element, fit gives a row: the list of the values of the pattern's variables.
(define-strict (%fit-run items least fit finish)
  (let walk (((items strict) items) ((rows strict) '()) ((count strict) 0))
    (or (and (pair? items)
             (%unpair (head tail items)
               (let (((row strict) (fit head)))
                 (and row (walk tail (%cons row rows) (+ count 1))))))
        (and (>= count least) (finish rows items)))))

;; The columns wait, because the rest of the pattern may yet fail.
(define-syntax %let-columns
  (syntax-rules ()
    ((_ () rows index body) body)
    ((_ (name . more) rows index body)
     (let (((name lazy-memo) (%column rows index))) (%let-columns more rows (+ index 1) body)))))

(define-strict (%column rows index)
  (fold (lambda (row column) (cons (list-ref row index) column)) '() rows))

;; The list of the fields of x, or #f if it is not of that kind. The name of a structure, of a
;; record type, or box, says which kind.
(define-strict (%fields-if kind count x)
  (let (((type strict) (cond ((eq? kind box) %box-type)
                             ((%record-type? kind) kind)
                             (else (%type-of kind)))))
    (if (not (= count (vector-length (cadr (%record-slots type)))))
        (%fail 'match "the pattern has the wrong number of fields for:" (%type-name type)))
    (and (%record? x type) (list-head (cdr (%record-slots x)) count))))
