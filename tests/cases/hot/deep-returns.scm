;; A deep continuation comes back whole, however often it is left and entered.
;; runs: lazy strict
;; heavy
(define again #f)
(define (down n) (if (= n 0) (call/cc (lambda (k) (set! again k) 0)) (+ n (if (> (down (- n 1)) -1) (car (list n)) 0))))
(define (sum n) (if (= n 0) (call/cc (lambda (k) (set! again k) 0)) (+ n (sum (- n 1)))))
(down 1000)
;=> 2000
(again 1)
;=> 2000
(dynamic-wind (lambda () (display "in ")) (lambda () (sum 1000)) (lambda () (display "out ")))
;=> in out 500500
(again 1)
;=> in out 500501
(again 2)
;=> in out 500502
