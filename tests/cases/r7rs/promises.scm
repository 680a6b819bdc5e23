;; The library (scheme lazy).
;; runs: strict lazy
(define answer (delay (begin (display "working ") 42)))
(list (promise? answer) (promise? 42) (promise? (lambda () 42)))
;=> (#t #f #f)
(force answer)
;=> working 42
(force answer)
;=> 42
(list (promise? (make-promise 1)) (force (make-promise 1)) (force (make-promise answer)))
;=> (#t 1 42)
(promise? (force (delay (delay 1))))
;=> #t
(define (skip n) (if (= n 0) (make-promise 'bottom) (delay-force (skip (- n 1)))))
(force (skip 50000))
;=> bottom

;; delay-force shares the result with the promise that it hands over to.
(define inner (delay (begin (display "once ") 1)))
(+ (force (delay-force inner)) (force inner))
;=> once 2

;; When a promise forces itself, the first value to arrive stays.
(define entered #f)
(define nested (delay (if entered 'inner (begin (set! entered #t) (force nested) 'outer))))
(force nested)
;=> inner
