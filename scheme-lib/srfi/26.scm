;;; SRFI 26: cut and cute

;; (cut part ...)
;; A procedure that makes the call (part ...), with its arguments in place of each <>. A last
;; <...> stands for any further arguments.
(define-syntax cut
  (syntax-rules ()
    ((_ first part ...) (%cut at-each-call () () first part ...))))

;; (cute part ...)
;; Like cut, but computes the other parts once, when the procedure is made.
(define-syntax cute
  (syntax-rules ()
    ((_ first part ...) (%cut at-once () () first part ...))))

;; Moves the parts into the call one by one, and gathers a parameter for each <>.
(define-syntax %cut
  (syntax-rules (<> <...> at-each-call at-once)
    ((_ timing (parameter ...) (call ...))
     (lambda (parameter ...) (call ...)))
    ((_ timing (parameter ...) (operator operand ...) <...>)
     (lambda (parameter ... . more) (apply operator operand ... more)))
    ((_ timing parameters call <...> part ...)
     (syntax-error "In cut and cute, <...> must be the last operand"))
    ((_ timing (parameter ...) (call ...) <> part ...)
     (%cut timing (parameter ... slot) (call ... slot) part ...))
    ((_ at-each-call parameters (call ...) expression part ...)
     (%cut at-each-call parameters (call ... expression) part ...))
    ((_ at-once parameters (call ...) expression part ...)
     (let (((value strict) expression))
       (%cut at-once parameters (call ... value) part ...)))))
