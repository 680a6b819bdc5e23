;;; Errors, evaluation and control

;; (error message irritant ...): raises an error object that holds the message and the irritants.
(define-strict (error message . irritants)
  (raise (%make-error message irritants)))

;; The library's own errors all begin with who, the name of the procedure that the user called.
(define-strict (%fail who problem irritant)
  (error (string-append (symbol->string who) ": " problem) irritant))

(define-strict (%check who ok? expected x)
  (if (not (ok? x))
      (%fail who (string-append "expected " expected ", but got:") x)))

(define-strict (%check-count who n)
  (if (not (and (exact-integer? n) (>= n 0)))
      (%fail who "expected an exact integer that is not negative, but got:" n)))

;; The value of a last, optional parameter, given the list of the remaining arguments.
(define (%optional who (options strict) default)
  (cond ((null? options) default)
        ((null? (cdr options)) (car options))
        (else (%fail who "too many arguments, starting from:" (cadr options)))))

;; Calls consumer with the values that producer returns.
(define-strict (call-with-values producer consumer)
  (apply consumer (%values->list (producer))))

;; (make-parameter value [convert]): a parameter object, for parameterize. Every value that it is
;; given is passed through convert.
(define-strict (make-parameter value . options)
  (let (((convert strict) (%optional 'make-parameter options #f)))
    (%make-parameter (if convert (convert value) value) convert)))

;; (eval datum [environment]): the value of datum as an expression, by default at top level.
(define-strict (eval datum . options)
  (%eval (%list (!! datum)) (%optional 'eval options user-initial-environment)))

;; (load path [environment]): evaluates the forms of a file in order, by default at top level.
(define-strict (load path . options)
  (%check 'load string? "a file name" path)
  (let* (((target strict) (%optional 'load options user-initial-environment))
         ((unread strict) (%read-source path)))
    ;; A continuation that goes back into an earlier form must not read the later ones again.
    (while (pair? unread)
      (let (((forms strict) unread))
        (set! unread (cdr forms))
        (! (%eval forms target))))))

;; The environment of the program's top level.
(define (interaction-environment)
  user-initial-environment)

;; Another name for user-initial-environment, the environment of the program's top level.
(define system-global-environment user-initial-environment)

;; (environment import-set ...): a new environment that has only the names those sets import.
(define (environment . import-sets)
  (let (((fresh strict) (%new-environment)))
    (! (eval (cons 'import import-sets) fresh))
    fresh))

;; (scheme-report-environment [version]): a new environment with the names of R5RS.
(define (scheme-report-environment . version)
  (environment '(scheme r5rs)))

;; (null-environment [version]): a new environment with only the keywords of R5RS.
(define (null-environment . version)
  (environment '(only (scheme r5rs)
                      ... => _ and begin case cond define define-syntax delay do else if lambda
                      let let* let-syntax letrec letrec-syntax or quasiquote quote set!
                      syntax-rules unquote unquote-splicing)))

;; (exit [status]): ends the program. The after procedures of any dynamic-wind in progress run
;; first.
(define-strict (exit . options)
  (let (((status strict) (%optional 'exit options 0)))
    (%abort (lambda () (emergency-exit status)))))
