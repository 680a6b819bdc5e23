;; A very large forcing goes on from where it stopped and says so. A small one around it starts over.
;; runs: lazy
;; heavy
(define parts 0)
(define (walk (items strict) n) (if (= n 0) (/ (car items) parts) (walk (cdr items) (- n 1))))
(define (far items) (list (begin (display "walking ") (walk items 500000))))
(define (near cell) (list (begin (display "near ") (+ 0 (car cell)))))
(define outer (near (far (integers-from 0))))
(car outer)
;=> error: division by zero
(car outer)
;=> error: did not start over
(define (missing-later items) (list (+ (list-ref items 500000) missing)))
(define waiting (near (missing-later (integers-from 0))))
(car waiting)
;=> error: unbound variable
(define missing 1)
(car waiting)
;=> near 500001
