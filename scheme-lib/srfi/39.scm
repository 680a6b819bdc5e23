;;; SRFI 39: parameter objects that can be assigned
;;;
;;; A built-in parameter cannot be assigned. So each of these is a procedure in front of a built-in
;;; parameter whose values are cells, and an assignment changes the cell that is in force.

;; The built-in parameter behind each procedure that make-parameter has returned.
(define %behind (make-strong-eqv-hash-table))

;; (make-parameter value [convert]): a parameter object p. (p) gives its value, and (p x) changes
;; it. Every value that it is given is passed through convert.
(define-strict (make-parameter value . options)
  (let (((convert strict) (%optional 'make-parameter options identity)))
    (%check 'make-parameter procedure? "a procedure that converts a value" convert)
    (let (((cells strict) (%base:make-parameter value (lambda (x) (vector (convert x))))))
      (define (parameter . arguments)
        (if (null? arguments)
            (vector-ref (cells) 0)
            (vector-set! (cells) 0 (convert (%optional 'parameter arguments #f)))))
      (hash-table-set! %behind parameter cells)
      parameter)))

;; (parameterize ((parameter value) ...) body ...)
;; Gives parameter objects new values while the body runs, and forces its result.
(define-syntax parameterize
  (syntax-rules ()
    ((_ ((parameter value) ...) first body ...)
     (%base:parameterize (((%built-in-parameter parameter) value) ...) first body ...))))

(define-strict (%built-in-parameter parameter)
  (hash-table-ref/default %behind parameter parameter))
