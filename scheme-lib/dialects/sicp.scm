;;; Racket's SICP language

(define-strict (%show result) (%racket:%show-each 'write result))

;; What to call when a choice has failed.
(define %backtrack (vector (lambda () (error "amb: there are no more choices"))))

;; (amb choice ...)
;; Gives the first choice. If the program later reaches (amb), which has no choices, it comes back
;; here and tries the next one.
(define-syntax amb
  (syntax-rules ()
    ((_ choice ...) (%choose (list (lambda () choice) ...)))))

(define-strict (%choose choices)
  (let (((earlier strict) (vector-ref %backtrack 0)))
    (cond ((null? choices) (earlier))
          ((call/cc (lambda (retry)
                      (vector-set! %backtrack 0 (lambda () (retry #f)))
                      #t))
           ((car choices)))
          (else (vector-set! %backtrack 0 earlier)
                (%choose (cdr choices))))))
