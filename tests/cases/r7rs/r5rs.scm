;; What (scheme r5rs) adds to the other libraries.
;; runs: strict lazy
(list (exact->inexact 3/4) (inexact->exact 0.75))
;=> (0.75 3/4)
(list (real-part 5/2) (imag-part 5/2) (magnitude -5/2))
;=> (5/2 0 5/2)
(list (zero? (angle 3)) (angle -3))
;=> (#t 3.141592653589793)
(list (make-rectangular 4 0) (make-polar 4 0))
;=> (4 4)
(eval '(exact->inexact (cadddr '(1 2 3 4))) (environment '(scheme r5rs)))
;=> 4.0
(eval '(make-rectangular 1 2) (environment '(scheme r5rs)))
;=> 1+2i
