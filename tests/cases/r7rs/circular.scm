;; Datum labels, and procedures that must end on circular data.
;; runs: strict lazy
(define (ring a b) (let ((cells (list a b))) (set-cdr! (cdr cells) cells) cells))
(list-ref (ring 'tick 'tock) 101)
;=> tock
(list? (ring 1 2))
;=> #f
(equal? (ring 1 2) (ring 1 2))
;=> #t
(equal? (ring 1 2) (ring 1 3))
;=> #f
(equal? (ring 1 1) (cons 1 (ring 1 1)))
;=> #t
(write (ring 'tick 'tock))
;=> #0=(tick tock . #0#)
(define (mirror) (let ((v (vector 'self #f))) (vector-set! v 1 v) v))
(equal? (mirror) (mirror))
;=> #t
(write (mirror))
;=> #0=#(self #0#)

;; Sharing without a cycle gets labels from write-shared alone.
(define twice (let ((part (list 1 2))) (list part part)))
(write twice)
;=> ((1 2) (1 2))
(write-simple twice)
;=> ((1 2) (1 2))
(write-shared twice)
;=> (#0=(1 2) #0#)

;; Reading labels
(let ((datum '(#1=(x) #1#))) (eq? (car datum) (cadr datum)))
;=> #t
(list-ref '#0=(do re mi . #0#) 7)
;=> re
(let ((datum (read (open-input-string "#5=(a . #5#)")))) (eq? datum (cdr datum)))
;=> #t
(let ((datum (read (open-input-string "#0=#(1 #0#)")))) (eq? datum (vector-ref datum 1)))
;=> #t
