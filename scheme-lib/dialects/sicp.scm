;;; Racket's SICP language

(define-strict (%show result) (%racket:%show-each 'write result))

(define (%exhausted) (error "amb: there are no more choices"))

;; What to call when a choice has failed, what that was when the REPL's last problem began, and
;; whether the REPL is trying that problem again.
(define %backtrack (vector %exhausted %exhausted #f))

(define (%begin-problem)
  (vector-set! %backtrack 1 (vector-ref %backtrack 0))
  (vector-set! %backtrack 2 #f))

;; Unlike (amb), it never goes back into an earlier problem.
(define (%try-again)
  (vector-set! %backtrack 2 #t)
  (%choose '()))

(define-strict (%go-back earlier)
  (if (and (vector-ref %backtrack 2) (eq? earlier (vector-ref %backtrack 1)))
      (%exhausted)
      (earlier)))

;; (amb choice ...)
;; Gives the first choice. If the program later reaches (amb), which has no choices, it comes back
;; here and tries the next one. In the REPL, try-again does the same.
(define-syntax amb
  (syntax-rules ()
    ((_ choice ...) (%choose (list (lambda () choice) ...)))))

(define-strict (%choose choices)
  (let (((earlier strict) (vector-ref %backtrack 0)))
    (cond ((null? choices) (%go-back earlier))
          ((call/cc (lambda (retry)
                      (vector-set! %backtrack 0 (lambda () (retry #f)))
                      #t))
           ((car choices)))
          (else (vector-set! %backtrack 0 earlier)
                (%choose (cdr choices))))))
