;; The plain evaluator evaluates its own source, and that copy runs a program.
;; runs: strict lazy
;; heavy
(define source "../../../scheme-lib/evaluators/plain.scm")
(load source)

(define env (make-global-environment))
(plain-eval `(include ,(path-beside (car (command-line)) source)) env)
(plain-eval '(define inner-env (make-global-environment)) env)

(define (try expr)
  (write (plain-eval `(printable (plain-eval ',expr inner-env)) env))
  (newline))

(for-each
 try
 '((define (triangle n) (if (= n 0) 0 (+ n (triangle (- n 1)))))
   (triangle 10)
   (let ((xs '())) (set! xs (cons 1 xs)) (set! xs (cons 2 xs)) xs)
   (apply + (map triangle '(1 2 3)))
   (cond ((memq 'b '(a b c)) => (lambda (found) `(found ,@found))))
   triangle))
