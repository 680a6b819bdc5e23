#lang racket
;; runs: strict
;; Opaque, transparent, mutable and derived structs model shapes in the plane.

(struct point (x y) #:transparent)
(struct circle (centre radius) #:transparent)
(struct token (id))
(struct pen (colour [ink #:mutable]) #:transparent)
(struct point3 point (z) #:transparent)
(define-struct rect (corner width height))

(define (area s)
  (cond [(circle? s) (* 22/7 (sqr (circle-radius s)))]
        [(rect? s) (* (rect-width s) (rect-height s))]
        [else (error 'area "not a shape: ~v" s)]))

(define origin (point 0 0))
(define wheel (circle (point 1/2 -1.5) 7))
(define door (make-rect origin 2 5))
(define biro (pen 'blue 10))

origin
wheel
door
(token 1)
(list origin 'and door)
(cons origin origin)
(vector origin "o")
(point '(a b) "s")
(map area (list wheel door))
(equal? origin (point 0 0))
(equal? (token 1) (token 1))
(set-pen-ink! biro 9)
biro
(point-x (point3 4 5 6))
(point3 4 5 6)
(struct-copy point origin [y 8])
(displayln wheel)
(write biro)
(newline)
point-x
(with-handlers ([exn:fail? exn-message]) (area origin))
