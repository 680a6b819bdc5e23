;; An environment is freed although its own variables, macros and procedures refer to it.
;; runs: lazy strict
;; peak-mb: 64
(do ((i 0 (+ i 1))) ((= i 2000))
  (let (((fresh strict) (scheme-report-environment 5)))
    (eval `(begin (define self ,fresh)
                  (define ballast (make-vector 10000 0))
                  (define-syntax again (syntax-rules () ((_) self)))
                  (define (own) (if ballast (again))))
          fresh)))
(display "done")
(newline)
