;;; MIT Scheme: procedures, numbers and errors

;; Whether an optional parameter was given no argument.
(define-strict (default-object? x)
  (eq? x '|#!default|))

;; Binds the parameters that follow #!optional to the list of the arguments given for them.
(define-syntax %bind-optionals
  (syntax-rules ()
    ((_ given () body ...)
     (if (null? given)
         (let () body ...)
         (error "Too many arguments, starting from:" (car given))))
    ((_ given (name . more) body ...)
     (let ((name (if (null? given) '|#!default| (car given)))
           ((others strict) (if (null? given) given (cdr given))))
       (%bind-optionals others more body ...)))
    ((_ given rest body ...)
     (let ((rest given)) body ...))))

;; (access name environment)
;; The value of name there. In system-global-environment that is the built-in value, even if the
;; program has defined the name.
(define-syntax access
  (syntax-rules (system-global-environment)
    ((_ name system-global-environment) (%built-in name))
    ((_ name #f) (%built-in name))
    ((_ name environment) (eval 'name environment))))

;; The environment of the program's top level.
(define (nearest-repl/environment) user-initial-environment)

;; The unspecified value.
(define unspecific (%unspecified))

;; Returns its argument.
(define identity-procedure identity)

;; A procedure that returns value, whatever its arguments are.
(define (constant-procedure value)
  (lambda ignored value))

;; Another name for call-with-values.
(define with-values call-with-values)

;; The seconds since the program started, as a float.
(define (runtime) (/ (%base:runtime) 1e6))

;; Calls thunk, then calls receiver with the milliseconds that it ran, that it spent on garbage
;; (given as 0) and that passed. Gives the thunk's value.
(define-strict (with-timings thunk receiver)
  (let* (((start strict) (%base:runtime))
         ((result strict) (thunk))
         ((passed strict) (quotient (- (%base:runtime) start) 1000)))
    (! (receiver passed 0 passed))
    result))

;; (* x ...): the product of the numbers. If one of them is an exact 0, so is the product.
(define * %*)

;; (/ x y ...): x divided by the others, or 1/x if it is alone. If x is an exact 0, so is the result.
(define / %/)

;; (number->string x [radix]): the text of a number, as MIT Scheme spells it.
(define-strict (number->string x . options)
  (if (and (number? x) (eqv? (%optional 'number->string options 10) 10))
      (%mit-digits x)
      (apply %base:number->string x options)))

;; Whether x is an exact integer or an exact fraction.
(define-strict (exact-rational? x)
  (and (rational? x) (exact? x)))

;; Whether x is an exact integer, and 0 or more.
(define-strict (exact-nonnegative-integer? x)
  (and (exact-integer? x) (>= x 0)))

;; Whether x is an exact integer, and 1 or more.
(define-strict (exact-positive-integer? x)
  (and (exact-integer? x) (> x 0)))

;; The exact integer that floor gives.
(define-strict (floor->exact x) (exact (floor x)))

;; The exact integer that ceiling gives.
(define-strict (ceiling->exact x) (exact (ceiling x)))

;; The exact integer that round gives.
(define-strict (round->exact x) (exact (round x)))

;; The exact integer that truncate gives.
(define-strict (truncate->exact x) (exact (truncate x)))

;; Another name for floor-quotient.
(define integer-floor floor-quotient)

;; The logarithm of x to the base 2.
(define-strict (log2 x) (log x 2))

;; The logarithm of x to the base 10.
(define-strict (log10 x) (log x 10))

;; Another name for error-object?.
(define condition? error-object?)

;; The message of an error, with its irritants after it.
(define-strict (condition/report-string condition)
  (%check 'condition/report-string condition? "a condition" condition)
  (let (((message strict) (error-object-message condition))
        ((irritants strict) (error-object-irritants condition)))
    (with-output-to-string
      (lambda ()
        (if (string? message) (write-string message))
        (for-each (lambda (x) (write-string " ") (write x))
                  (if (string? message) irritants (cons message irritants)))))))

;; A part of an error: field is the symbol message or irritants.
(define-strict (access-condition condition field)
  (case field
    ((message) (error-object-message condition))
    ((irritants) (error-object-irritants condition))
    (else (%fail 'access-condition "expected message or irritants, but got:" field))))
