;;; SRFI 2: and-let*

;; (and-let* (clause ...) body ...)
;; Like and, but a clause may name its value for what follows. Each clause is (name expression),
;; (expression) or a variable.
(define-syntax and-let*
  (syntax-rules ()
    ((_ ()) #t)
    ((_ () first body ...)
     (let () first body ...))
    ((_ ((expression))) expression)
    ((_ ((name expression)))
     (let ((name expression)) name))
    ((_ ((expression) clause ...) body ...)
     (and expression (and-let* (clause ...) body ...)))
    ((_ ((name expression) clause ...) body ...)
     (let (((name strict) expression))
       (and name (and-let* (clause ...) body ...))))
    ((_ ((part ...) clause ...) body ...)
     (syntax-error "and-let*: expected (name expression), (expression) or a variable, but got:"
                   (part ...)))
    ((_ (variable clause ...) body ...)
     (and-let* ((variable) clause ...) body ...))))
