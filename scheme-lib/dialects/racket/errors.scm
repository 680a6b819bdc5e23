;;; Racket: errors
;;;
;;; leval's error objects all count as exn:fail. A program can also raise a structure of its own.

;; (error message x ...) or (error name template x ...): raises an error. In the first form, the
;; error's message is message followed by each x. In the second, it is name followed by (format
;; template x ...).
(define-strict (error first . more)
  (%base:error
   (cond ((string? first) (string-join (cons first (map ~v more))))
         ((null? more) (format "error: ~a" first))
         (else (format "~a: ~a" first (apply format more))))))

;; Another name for error.
(define raise-user-error error)

;; Raises an error that says that the procedure called name got x, and what it expected.
(define-strict (raise-argument-error name expected x)
  (error name "contract violation\n  expected: ~a\n  given: ~v" expected x))

;; Another name for raise-argument-error.
(define raise-type-error raise-argument-error)

;; (with-handlers ([test handler] ...) body ...)
;; Runs the body. If the body raises something, leaves the body and passes the raised value to the
;; first handler whose test accepts it.
(define-syntax with-handlers
  (syntax-rules ()
    ((_ ((test handler) ...) first body ...)
     (guard (raised ((test raised) (handler raised)) ...) first body ...))))

;; (exn message marks): the parent of structures that are raised as errors.
(define exn (%new-struct 'exn #f '(message marks) '(#:transparent)))

;; (exn:fail message marks): an error to raise, and the parent of a program's own kinds.
(define exn:fail (%new-struct 'exn:fail exn '() '(#:transparent)))

;; Another name for exn:fail.
(define make-exn:fail exn:fail)

;; A value for the second field of exn. In leval it holds nothing.
(define (current-continuation-marks) '())

;; Whether x is an error.
(define-strict (exn? x) (or (error-object? x) (%record? x (%type-of exn))))

;; Whether x is an error that leval, error or exn:fail made.
(define-strict (exn:fail? x) (or (error-object? x) (%record? x (%type-of exn:fail))))

;; Whether x is an error about an argument or a variable, rather than one of the program's own.
(define-strict (exn:fail:contract? x)
  (and (error-object? x)
       (or (%own-failure? x) (string-contains? (exn-message x) ": contract violation"))))

;; Whether x is an error about a division by zero.
(define-strict (exn:fail:contract:divide-by-zero? x)
  (and (error-object? x) (equal? (exn-message x) "/: division by zero")))

;; The whole message of an error.
(define-strict (exn-message x)
  (%check 'exn-message exn? "an error" x)
  (cond ((not (error-object? x)) (%record-ref x (%type-of exn) 0 'exn-message))
        ((and (%own-failure? x) (equal? (error-object-message x) "Division by zero"))
         "/: division by zero")
        (else (string-join (cons (~a (error-object-message x))
                                 (map ~v (error-object-irritants x)))))))
