;; Arithmetic, kinds and equality of complex numbers.
;; runs: strict lazy
(list (+ 1+2i 1/2) (+ 1+i 1-i) (- 1+2i) (- 1 +i) (* +i +i) (/ +2i) (/ 5+5i 3-i) (square 1+i) (cube +i))
;=> (3/2+2i 2 -1-2i 1-i -1 -1/2i 1+2i +2i -i)
(list (+ 1+i 0.5) (* 2 +inf.0+1.0i) (+ 1 1.0-0.0i) (/ 1.0+2.0i 3+4i) (1+ +i))
;=> (1.5+1.0i +inf.0+2.0i 2.0-0.0i 0.44+0.08i 1+i)
(/ 1+i 0)
;=> error: division by zero
(list (= 1+2i 1.0+2.0i) (= 1 1.0+0.0i 1) (= 1+2i 1+3i) (= +nan.0+i +nan.0+i) (zero? 0.0-0.0i) (zero? +i))
;=> (#t #t #f #f #t #f)
(list (eqv? 1+2i (+ 1 +2i)) (eqv? 1+2i 1.0+2.0i) (eqv? 1.0+0.0i 1.0-0.0i) (equal? '(+i) (list (sqrt -1))))
;=> (#t #f #f #t)
(map (lambda (is?) (is? 1+i)) (list number? complex? real? rational? integer? exact? exact-integer?))
;=> (#t #t #f #f #f #t #f)
(list (real? 1+0.0i) (integer? 1+0.0i) (nan? 1+nan.0i) (infinite? 1+inf.0i) (finite? 1+inf.0i) (finite? +i))
;=> (#f #f #t #t #f #t)
(list (exact 1.5+0.0i) (exact 0.5-2.0i) (inexact 1/2+i))
;=> (3/2 1/2-2i 0.5+1.0i)
(exact +inf.0i)
;=> error: no exact value
(define table (make-equal-hash-table))
(for-each (lambda (z) (hash-table-set! table z 'found)) '(1/2+i 1.0+2.0i +nan.0+i))
(map (lambda (z) (hash-table-ref/default table z #f)) (list (/ 1+2i 2) (+ 1.0 +2i) (- +nan.0-i) 1+2i))
;=> (found found found #f)

;; What needs a real number says so.
(< 1 +i)
;=> error: not a real number, in <: +i
(max +i)
;=> error: not a real number, in max
(modulo 1+i 2)
;=> error: not an integer, in modulo
(define (accepts? use) (guard (problem ((error? problem) #f)) (use 1+0.0i) #t))
(filter accepts?
        (list > <= >= min abs positive? negative? floor ceiling round truncate numerator denominator
              even? odd? gcd lcm exact-integer-sqrt random make-vector
              (lambda (z) (rationalize 1 z)) (lambda (z) (atan 1 z)) (lambda (z) (quotient 1 z))
              (lambda (z) (make-rectangular z 1)) (lambda (z) (make-polar 1 z))))
;=> ()

;; The book's own complex numbers take over the names, and built-in arithmetic goes on.
(define (real-part z) (car z))
(define (magnitude z) (sqrt (+ (square (real-part z)) (square (cdr z)))))
(list (magnitude (cons 3 4)) (* 1+i 1+i))
;=> (5 +2i)
