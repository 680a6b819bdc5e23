;; runs: lazy strict lazy+right-to-left
;; The SRFIs that have only a few names each. The replies are those of Guile 3.0.
(import (srfi 2)
        (srfi 6)
        (srfi 8)
        (srfi 9)
        (srfi 11)
        (srfi 16)
        (srfi 23)
        (srfi 26)
        (srfi 28)
        (srfi 39)
        (srfi 45))
(list (and-let* ()) (and-let* ((x 5) ((> x 1)) x) (* x x)) (and-let* ((x #f)) 1) (and-let* ((x 2))))
;=> (#t 25 #f 2)
(let ((port (open-output-string)))
     (write (read (open-input-string "(a b)")) port)
     (get-output-string port))
;=> (a b)
(receive (a . more) (values 1 2 3) (list a more))
;=> (1 (2 3))
(define-record-type point (make-point x) point? (x point-x))
(point-x (make-point 4))
;=> 4
(list (let-values (((a b) (values 1 2))) (+ a b))
      (let*-values (((a) (values 1)) ((b) (values a))) b))
;=> (3 1)
((case-lambda ((a) 'one) ((a . b) 'more)) 1 2)
;=> more
(list ((cut list 1 <> 3 <...>) 2 4 5) ((cut <> 1) -) ((cut list)))
;=> ((1 2 3 4 5) -1 ())
(let* ((n 0) (each (cut + (begin (set! n (+ n 1)) n) <>)) (once (cute + (begin (set! n (+ n 10)) n) <>)))
      (for-each (lambda (f) (display (f 0)) (display " ")) (list once each each once)))
;=> 10 11 12 10
(format "~a and ~s~~" "one" "two")
;=> one and "two"~
(define radix (make-parameter 10 abs))
(begin (radix -2) (radix))
;=> 2
(parameterize ((radix 8)) (radix 16) (radix))
;=> 16
(radix)
;=> 2
(define (count-down n) (if (= n 0) (eager 'done) (lazy (count-down (- n 1)))))
(list (force (count-down 1000)) (force (delay 3)))
;=> (done 3)
