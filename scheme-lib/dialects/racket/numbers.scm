;;; Racket: numbers

;; (* x ...): the product of the numbers. If one of them is an exact 0, so is the product.
(define * %*)

;; (/ x y ...): x divided by the others, or 1/x if it is alone. If x is an exact 0, so is the
;; result.
(define / %/)

;; x to the power y. An exact 0 for y, or an exact 0 or 1 for x, gives an exact result.
(define-strict (expt x y)
  (let (((power strict) (%base:expt x y)))
    (cond ((or (eqv? y 0) (eqv? x 1)) 1)
          ((and (eqv? x 0) (zero? power)) 0)
          (else power))))

;; (atan y [x]): the inverse tangent of y, or the angle of the point (x, y). An exact 0 for y and a
;; positive x give an exact 0.
(define-strict (atan y . options)
  (let (((result strict) (apply %base:atan y options)))
    (if (and (eqv? y 0) (zero? result)) 0 result)))

;; x plus one.
(define-strict (add1 x) (+ x 1))

;; x minus one.
(define-strict (sub1 x) (- x 1))

;; x times itself.
(define-strict (sqr x) (* x x))

;; The ratio of a circle's circumference to its diameter.
(define pi 3.141592653589793)

;; -1, 0 or 1, as x is negative, zero or positive.
(define-strict (sgn x)
  (cond ((zero? x) x)
        ((exact? x) (/ x (abs x)))
        (else (if (< x 0) -1.0 1.0))))

;; The exact integer nearest to x.
(define-strict (exact-round x) (exact (round x)))

;; The largest exact integer that is not above x.
(define-strict (exact-floor x) (exact (floor x)))

;; The smallest exact integer that is not below x.
(define-strict (exact-ceiling x) (exact (ceiling x)))

;; x without its fraction, as an exact integer.
(define-strict (exact-truncate x) (exact (truncate x)))

;; (quotient/remainder n d): the quotient and the remainder, as two values.
(define quotient/remainder truncate/)

;; The largest integer whose square is not above n.
(define-strict (integer-sqrt n)
  (car (%values->list (exact-integer-sqrt n))))

;; Whether x is an exact integer that is not negative.
(define-strict (exact-nonnegative-integer? x)
  (and (exact-integer? x) (>= x 0)))

;; Whether x is an exact integer above zero.
(define-strict (exact-positive-integer? x)
  (and (exact-integer? x) (> x 0)))

;; Another name for exact-nonnegative-integer?.
(define natural? exact-nonnegative-integer?)

;; (arithmetic-shift n count): n times two to the power count, rounded down.
(define arithmetic-shift %arithmetic-shift)

;; (bitwise-and n ...): the bits that all the integers have.
(define bitwise-and %bitwise-and)

;; (bitwise-ior n ...): the bits that any of the integers has.
(define bitwise-ior %bitwise-ior)

;; (bitwise-xor n ...): the bits that an odd number of the integers have.
(define bitwise-xor %bitwise-xor)

;; (random [[low] high]): an integer from low to just below high. By default low is 0. With no
;; arguments, a float from 0 to just below 1.
(define-strict (random . bounds)
  (cond ((null? bounds) (%base:random 1.0))
        ((null? (cdr bounds)) (%base:random (car bounds)))
        (else (+ (car bounds) (%base:random (- (%optional 'random (cdr bounds) 0) (car bounds)))))))

;; Makes random give the same numbers again for the same seed.
(define-strict (random-seed seed) (%random-seed seed))

;; (bitwise-not n): the integer with every bit of n flipped.
(define bitwise-not %bitwise-not)

;; The number of bits in an integer, without its sign.
(define-strict (integer-length n)
  (if (<= -1 n 0) 0 (string-length (%base:number->string (if (< n 0) (bitwise-not n) n) 2))))

;; Whether x is an integer above zero.
(define-strict (positive-integer? x) (and (integer? x) (> x 0)))

;; Whether x is an integer below zero.
(define-strict (negative-integer? x) (and (integer? x) (< x 0)))

;; Whether x is an integer that is not negative.
(define-strict (nonnegative-integer? x) (and (integer? x) (>= x 0)))

;; Whether x is a float.
(define-strict (flonum? x) (and (real? x) (inexact? x)))

;; Whether x is an exact integer of at most 61 bits.
(define-strict (fixnum? x) (and (exact-integer? x) (< (integer-length x) 61)))

;; A complex number with the sign of its imaginary part flipped.
(define-strict (conjugate z) (make-rectangular (real-part z) (- (imag-part z))))

;; An angle in degrees, as radians.
(define-strict (degrees->radians x) (* x (/ pi 180)))

;; An angle in radians, as degrees.
(define-strict (radians->degrees x) (* x (/ 180 pi)))

;; The hyperbolic sine.
(define-strict (sinh x) (/ (- (exp x) (exp (- x))) 2))

;; The hyperbolic cosine.
(define-strict (cosh x) (/ (+ (exp x) (exp (- x))) 2.0))

;; The hyperbolic tangent.
(define-strict (tanh x) (- 1 (/ 2 (+ (exp (* 2 x)) 1))))
