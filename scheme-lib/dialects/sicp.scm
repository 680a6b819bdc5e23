;;; Racket's SICP language

(define-strict (%show result) (%racket:%show-each 'write result))

;; What to call when a choice has failed.
(define %backtrack (vector (lambda () (error "amb: there are no more choices"))))

;; (amb choice ...)
;; The first choice. When a later (amb) has none, the program comes back here for the next.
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
