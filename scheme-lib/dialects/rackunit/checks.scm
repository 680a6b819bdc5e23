;;; Racket's rackunit: checks
;;;
;;; A check that fails is reported on the error port, and the program goes on. Inside a test-case it
;;; also ends that case.

;; (check-equal? actual expected [message])
;; Checks that the two values are equal?.
(define-syntax check-equal?
  (syntax-rules () ((_ . operands) (%checking check-equal? (%compare equal? #t) . operands))))

;; (check-eqv? actual expected [message])
;; Checks that the two values are eqv?.
(define-syntax check-eqv?
  (syntax-rules () ((_ . operands) (%checking check-eqv? (%compare eqv? #t) . operands))))

;; (check-eq? actual expected [message])
;; Checks that the two values are eq?.
(define-syntax check-eq?
  (syntax-rules () ((_ . operands) (%checking check-eq? (%compare eq? #t) . operands))))

;; (check-not-equal? actual other [message])
;; Checks that the two values are not equal?.
(define-syntax check-not-equal?
  (syntax-rules () ((_ . operands) (%checking check-not-equal? (%compare equal? #f) . operands))))

;; (check-not-eq? actual other [message])
;; Checks that the two values are not eq?.
(define-syntax check-not-eq?
  (syntax-rules () ((_ . operands) (%checking check-not-eq? (%compare eq? #f) . operands))))

;; (check-not-eqv? actual other [message])
;; Checks that the two values are not eqv?.
(define-syntax check-not-eqv?
  (syntax-rules () ((_ . operands) (%checking check-not-eqv? (%compare eqv? #f) . operands))))

;; (check-regexp-match pattern text [message])
;; Checks that a regular expression matches some part of text.
(define-syntax check-regexp-match
  (syntax-rules ()
    ((_ pattern . operands)
     (%checking check-regexp-match %satisfies (lambda (text) (%racket:regexp-match? pattern text))
                . operands))))

;; (check-= actual expected tolerance [message])
;; Checks that two numbers differ by no more than tolerance.
(define-syntax check-=
  (syntax-rules () ((_ . operands) (%checking check-= %near . operands))))

;; (check-within actual expected tolerance [message])
;; Like check-=, for numbers anywhere inside lists.
(define-syntax check-within
  (syntax-rules () ((_ . operands) (%checking check-within %near . operands))))

;; (check-true actual [message])
;; Checks that a value is #t.
(define-syntax check-true
  (syntax-rules () ((_ x . more) (%checking check-true (%compare eq? #t) x #t . more))))

;; (check-false actual [message])
;; Checks that a value is #f.
(define-syntax check-false
  (syntax-rules () ((_ x . more) (%checking check-false (%compare eq? #t) x #f . more))))

;; (check-not-false actual [message])
;; Checks that a value is not #f.
(define-syntax check-not-false
  (syntax-rules () ((_ x . more) (%checking check-not-false (%compare eq? #f) x #f . more))))

;; (check-pred test actual [message])
;; Checks that a value satisfies test.
(define-syntax check-pred
  (syntax-rules () ((_ . operands) (%checking check-pred %satisfies . operands))))

;; (check test actual expected [message])
;; Checks that test is true of the two values.
(define-syntax check
  (syntax-rules () ((_ test . operands) (%checking check (%compare test #t) . operands))))

;; (check-exn test thunk [message])
;; Checks that calling thunk raises something that satisfies test. If test is a regular expression,
;; it must match the error's message.
(define-syntax check-exn
  (syntax-rules () ((_ . operands) (%checking check-exn %raises . operands))))

;; (check-not-exn thunk [message])
;; Checks that thunk raises nothing.
(define-syntax check-not-exn
  (syntax-rules () ((_ . operands) (%checking check-not-exn %returns . operands))))

;; (fail [message])
;; A check that always fails.
(define-syntax fail
  (syntax-rules () ((_ . operands) (%checking fail (%strict-lambda note (%note note)) . operands))))

;; (define-check (name parameter ...) body ...)
;; Defines a check, which fails if its body calls fail-check or a check in it fails.
(define-syntax define-check
  (syntax-rules ()
    ((_ (name parameter ...) first body ...)
     (begin
       (define (run place parameter ... . note)
         (%run-own-check 'name place (list parameter ...) note (lambda () first body ...)))
       (define-syntax name (syntax-rules () ((_ . operands) (%with-place run . operands))))))))

(define-strict (%with-place run . operands)
  (let (((place strict) (%user-place)))
    (apply run place operands)))

;; (define-simple-check (name parameter ...) body ...)
;; Defines a check, which fails if its body gives #f.
(define-syntax define-simple-check
  (syntax-rules ()
    ((_ header first body ...) (define-check header (or (let () first body ...) (fail-check))))))

;; (define-binary-check (name test actual expected))
;; Defines a check, which fails unless test is true of its two operands.
(define-syntax define-binary-check
  (syntax-rules ()
    ((_ (name test actual expected))
     (define-simple-check (name actual expected) (test actual expected)))
    ((_ header first body ...) (define-simple-check header first body ...))))

;; (fail-check [message]): inside the body of a define-check, makes that check fail.
(define-strict (fail-check . note)
  (if (%end-check)
      ((%end-check) (%note note))
      (error "fail-check: no check is running")))

;; What ends the running check of the program's own, given the lines of its report.
(define %end-check (make-parameter #f))

(define-strict (%run-own-check name place operands note body)
  (%run-check name
              place
              (lambda ()
                (let (((lines strict)
                       (call/cc (lambda (end) (parameterize ((%end-check end)) (! (body)) #f)))))
                  (and lines
                       (cons (%line "params" (%racket:~v operands))
                             (append (%note note) lines)))))))

;; (with-check-info ((name value) ...) body ...)
;; Adds a line for each name to the report of any check in the body that fails.
(define-syntax with-check-info
  (syntax-rules ()
    ((_ ((name value) ...) first body ...)
     (parameterize ((%information (append (%information) (list (cons name value) ...))))
       first body ...))))

(define %information (make-parameter '()))

;; (regexp source): a regular expression, for check-exn. Also written #rx"source".
(define regexp %racket:regexp)

;; A judge takes a check's operands. It gives #f if they pass, or else the lines of a report.
(define-syntax %checking
  (syntax-rules ()
    ((_ name judge operand ...) (%run-check 'name (%user-place) (lambda () (judge operand ...))))))

(define-strict (%line title x)
  (%racket:~a (%racket:~a title ":" '#:min-width 12) x))

(define-strict (%note note)
  (map (lambda (message) (%line "message" (%racket:~s message))) note))

(define-strict (%difference actual expected note)
  (append (%note note) (list (%line "actual" (%racket:~v actual)) (%line "expected" expected))))

(define-strict (%compare same? wanted)
  (%strict-lambda (actual other . note)
    (and (eq? wanted (not (same? actual other)))
         (%difference actual (%racket:format (if wanted "~v" "not ~v") other) note))))

(define-strict (%near actual expected tolerance . note)
  (and (not (let near? (((a strict) actual) ((b strict) expected))
              (cond ((and (number? a) (number? b)) (<= (magnitude (- a b)) tolerance))
                    ((and (pair? a) (pair? b))
                     (and (near? (car a) (car b)) (near? (cdr a) (cdr b))))
                    (else (equal? a b)))))
       (%difference actual (%racket:format "~v, within ~v" expected tolerance) note)))

(define-strict (%satisfies test actual . note)
  (and (not (test actual))
       (%difference actual (%racket:format "a value that satisfies ~v" test) note)))

(define-strict (%raises test thunk . note)
  (let (((accepts? strict)
         (if (%racket:regexp? test)
             (lambda (x)
               (and (%racket:exn? x) (%racket:regexp-match? test (%racket:exn-message x))))
             test))
        ((expected strict) (%racket:format "an exception that fits ~v" test)))
    (guard (raised ((and (accepts? raised) (not (%is-unasked-name? raised test))) #f)
                   (else (%difference raised expected note)))
      (%difference (thunk) expected note))))

;; Racket refuses a file that has a missing name, so no test takes that for the error that it wants.
(define-strict (%is-unasked-name? raised test)
  (and (%own-failure? raised)
       (string-prefix? "Unbound variable" (error-object-message raised))
       (not (and (%racket:regexp? test) (string-search-forward "nbound" (%racket:~v test) 0)))))

(define-strict (%returns thunk . note)
  (guard (raised (else (%difference raised "no exception" note)))
    (! (thunk))
    #f))
