;; A computed operator comes first when operands may wait, and last when none can.
;; runs: lazy strict
(define (say x) (display x) (display " ") x)
((begin (say 'operator) -) (say 5) (say 3))
;=> operator 5 3 2
;=> [strict] 5 3 operator 2
(define (call-made make) ((let ((made (make))) made) #t 'spared (/ 1 0)))
(call-made (lambda () (lambda (test (yes lazy) (no lazy)) (if test yes no))))
;=> spared
