;; define-library and import.
;; runs: strict lazy
(define-library (shop till)
  (export ring-up! total (rename reset! clear!) with-tax)
  (import (scheme base))
  (begin
    (define takings 0)
    (define (add-tax n) (* n 6/5))
    (define (ring-up! n) (set! takings (+ takings n)) takings)
    (define (total) takings)
    (define (reset!) (set! takings 0) 'cleared)
    (define-syntax with-tax (syntax-rules () ((_ n) (add-tax n))))))
(define (bound? name) (guard (problem (#t #f)) (eval name (interaction-environment)) #t))
(import (only (shop till) ring-up!))
(list (ring-up! 5) (bound? 'total))
;=> (5 #f)
(import (prefix (shop till) till:))
(till:total)
;=> 5
(import (rename (except (shop till) clear!) (total balance)))
(list (balance) (bound? 'total) (bound? 'clear!) (bound? 'takings))
;=> (5 #f #f #f)
(import (shop till))
(list (clear!) (bound? 'reset!))
;=> (cleared #f)

;; An exported macro reaches the library's private names, whatever the program defines.
(define (add-tax n) 'mine)
(with-tax 10)
;=> 12

;; Importers share one instance of a library.
(define-library (shop offers)
  (export two-for-one!)
  (import (only (scheme base) define /) (prefix (shop till) shop-))
  (cond-expand (r7rs (begin (define share 2))) (else (begin (define share 1))))
  (begin (define (two-for-one! n) (shop-ring-up! (/ n share)))))
(import (shop offers))
(begin (two-for-one! 14) (total))
;=> 7
(import (prefix (only (scheme char) char-upcase) text:) (rename (only (scheme base) if) (if provided)))
(provided #t (text:char-upcase #\a) 'no)
;=> A
(import (shop absent))
;=> error: absent

;; Declarations and bodies from files
(call-with-output-file "exports.scm" (lambda (port) (write '(export ounces pounds) port)))
(call-with-output-file "ounces.scm" (lambda (port) (write '(define ounces 16) port)))
(call-with-output-file "pounds.scm" (lambda (port) (write-string "(DEFINE Pounds 14)" port)))
(define-library (shop scales)
  (import (scheme base))
  (include-library-declarations "exports.scm")
  (include "ounces.scm")
  (include-ci "pounds.scm"))
(import (shop scales))
(* ounces pounds)
;=> 224
