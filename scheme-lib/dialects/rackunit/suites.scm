;;; Racket's rackunit: cases, suites and reports

;; The names of the suites and the case that are running, the innermost first.
(define %names (make-parameter '()))

;; What ends the running test-case, or #f.
(define %end-case (make-parameter #f))

;; While run-tests runs, a vector of the numbers of successes, failures and errors.
(define %tally (make-parameter #f))

(define-strict (%count! outcome name place)
  (let (((tally strict) (%tally)) ((index strict) (list-index (lambda (it) (eq? it outcome))
                                                              '(success failure error))))
    (when (eq? outcome 'success) (%note-verdict (%racket:~a name) place #f))
    (when tally (vector-set! tally index (+ (vector-ref tally index) 1)))))

(define-strict (%report outcome name place lines)
  (let* (((rule strict) (make-string 20 #\-))
         ((title strict) (if (null? (%names)) '() (list (string-join (reverse (%names)) " > "))))
         ((report strict)
          (string-join (append title (list (string-upcase (symbol->string outcome))) lines) "\n")))
    (%note-verdict (%racket:~a name) place report)
    (for-each (lambda (line) (%racket:displayln line (current-error-port))) (list rule report rule))
    outcome))

(define-strict (%error-lines raised)
  (list "" (if (%racket:exn? raised) (%racket:exn-message raised) (%racket:~v raised))))

(define-strict (%heading name place)
  (append (map (lambda (entry) (%line (car entry) (%racket:~v (cdr entry)))) (%information))
          (list (%line "name" name) (%line "location" place))))

(define-strict (%run-check name place judge)
  (define (report outcome lines) (%report outcome name place (append (%heading name place) lines)))
  (let (((outcome strict)
         (guard (raised ((not (%end-check)) (report 'error (%error-lines raised))))
           (let (((lines strict) (judge)))
             (cond ((not lines) 'success)
                   ((%end-check) ((%end-check) lines))
                   (else (report 'failure lines)))))))
    (cond ((%end-check))
          ((not (%end-case)) (%count! outcome name place))
          ((not (eq? outcome 'success)) ((%end-case) outcome)))
    (void)))

;; (test-case name body ...)
;; One test, which ends at the first check that fails.
(define-syntax test-case
  (syntax-rules () ((_ name body ...) (%run-case name (%user-place) (lambda () body ... (void))))))

;; (test-begin body ...)
;; A test-case with no name.
(define-syntax test-begin
  (syntax-rules () ((_ body ...) (test-case "Unnamed test" body ...))))

;; (test-equal? name actual expected)
;; A test-case with one check-equal?.
(define-syntax test-equal?
  (syntax-rules () ((_ name . operands) (test-case name (check-equal? . operands)))))

;; (test-true name actual)
;; A test-case with one check-true.
(define-syntax test-true
  (syntax-rules () ((_ name actual) (test-case name (check-true actual)))))

;; (test-false name actual)
;; A test-case with one check-false.
(define-syntax test-false
  (syntax-rules () ((_ name actual) (test-case name (check-false actual)))))

;; (test-eq? name actual expected)
;; A test-case with one check-eq?.
(define-syntax test-eq?
  (syntax-rules () ((_ name . operands) (test-case name (check-eq? . operands)))))

;; (test-eqv? name actual expected)
;; A test-case with one check-eqv?.
(define-syntax test-eqv?
  (syntax-rules () ((_ name . operands) (test-case name (check-eqv? . operands)))))

;; (test-= name actual expected tolerance)
;; A test-case with one check-=.
(define-syntax test-=
  (syntax-rules () ((_ name . operands) (test-case name (check-= . operands)))))

;; (test-not-false name actual)
;; A test-case with one check-not-false.
(define-syntax test-not-false
  (syntax-rules () ((_ name . operands) (test-case name (check-not-false . operands)))))

;; (test-pred name test actual)
;; A test-case with one check-pred.
(define-syntax test-pred
  (syntax-rules () ((_ name . operands) (test-case name (check-pred . operands)))))

;; (test-exn name test thunk)
;; A test-case with one check-exn.
(define-syntax test-exn
  (syntax-rules () ((_ name . operands) (test-case name (check-exn . operands)))))

;; (test-not-exn name thunk)
;; A test-case with one check-not-exn.
(define-syntax test-not-exn
  (syntax-rules () ((_ name . operands) (test-case name (check-not-exn . operands)))))

(define-strict (%run-case name place body)
  (%count! (call/cc
            (lambda (end)
              (parameterize ((%names (%cons (%racket:~a name) (%names))) (%end-case end))
                (guard (raised (else (%report 'error name place (%error-lines raised))))
                  (! (body))
                  'success))))
           name
           place))

;; (test-suite name [#:before thunk] [#:after thunk] form ...)
;; A group of checks, cases and other suites. They run only when run-tests is given the suite.
(define-syntax test-suite
  (syntax-rules (#:before #:after)
    ((_ name #:before start #:after end form ...) (test-suite name (start) form ... (end)))
    ((_ name #:before start form ...) (test-suite name (start) form ...))
    ((_ name #:after end form ...) (test-suite name form ... (end)))
    ((_ name form ...) (%suite name (lambda () (%suite-form form) ... (void))))))

;; (define-test-suite name form ...)
;; Defines name as a test-suite.
(define-syntax define-test-suite
  (syntax-rules () ((_ name form ...) (define name (test-suite 'name form ...)))))

(define-syntax %suite-form
  (syntax-rules (define define-values define-syntax define-struct struct)
    ((_ (define . parts)) (define . parts))
    ((_ (define-values . parts)) (define-values . parts))
    ((_ (define-syntax . parts)) (define-syntax . parts))
    ((_ (define-struct . parts)) (%racket:define-struct . parts))
    ((_ (struct . parts)) (%racket:struct . parts))
    ((_ form) (%run-if-suite form))))

(define %suite-type (%make-record-type '%test-suite '#(name body)))

(define-strict (%suite name body) (%record %suite-type '#(0 1) (%list (%racket:~a name) body)))

(define-strict (%suite? x) (%record? x %suite-type))

(define-strict (%run-if-suite x)
  (when (%suite? x)
    (parameterize ((%names (%cons (%record-ref x %suite-type 0 'run-tests) (%names))))
      ((%record-ref x %suite-type 1 'run-tests)))))

;; (run-tests suite [verbosity]): runs a suite, prints a count, and gives the number that failed.
(define-strict (run-tests suite . options)
  (%check 'run-tests %suite? "a test-suite" suite)
  (let (((tally strict) (vector 0 0 0)))
    (parameterize ((%tally tally) (%end-case #f)) (%run-if-suite suite))
    (let (((bad strict) (+ (vector-ref tally 1) (vector-ref tally 2))))
      (%racket:fprintf (if (= bad 0) (current-output-port) (current-error-port))
                       "~a success(es) ~a failure(s) ~a error(s) ~a test(s) run\n"
                       (vector-ref tally 0) (vector-ref tally 1) (vector-ref tally 2)
                       (+ bad (vector-ref tally 0)))
      bad)))
