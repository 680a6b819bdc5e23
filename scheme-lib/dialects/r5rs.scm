;;; R5RS, as Racket runs it

;; (display x [port]): prints x for people, as Racket does.
(define display %racket:display)

;; (write x [port]): prints x so that read gives it back, as Racket does.
(define write %racket:write)

;; (number->string x [radix]): the text of a number, as Racket spells it.
(define number->string %racket:number->string)

;; (* x ...): the product of the numbers. If one of them is an exact 0, so is the product.
(define * %*)

;; (/ x y ...): x divided by the others, or 1/x if it is alone. If x is an exact 0, so is the
;; result.
(define / %/)

;; (expt x y): x to the power y, exact where Racket's is.
(define expt %racket:expt)

;; (atan y [x]): the inverse tangent of y, or the angle of the point (x, y), as in Racket.
(define atan %racket:atan)
