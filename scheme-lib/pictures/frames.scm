;;; Pictures: vectors, frames and segments
;;;
;;; They are pairs and lists, as in exercises 2.46 to 2.48, so a reader's own selectors work on them.
;;; These selectors also take the other shapes that those exercises lead to.

;; The vector from the origin to the point (x, y), as the pair (x . y).
(define-strict (make-vect x y) (%cons x y))

;; The x coordinate of a vector, which may be a pair or a list of two numbers.
(define-strict (vector-xcor v)
  (if (pair? v) (%coordinate (car v) v) (%not-a "vector" v)))

;; The y coordinate of a vector.
(define-strict (vector-ycor v)
  (if (pair? v) (%coordinate (%sole (cdr v)) v) (%not-a "vector" v)))

(define-strict (%coordinate x v)
  (if (real? x) x (%not-a "vector" v)))

;; The last part of a structure, whether it stands after a dot or ends a list.
(define-strict (%sole tail)
  (if (and (pair? tail) (null? (cdr tail))) (car tail) tail))

(define-strict (%not-a kind x)
  (error (string-append "Not a " kind " of the picture language:") x))

;; Another name for make-vect.
(define vect make-vect)

;; Another name for vector-xcor.
(define vect-x vector-xcor)

;; Another name for vector-ycor.
(define vect-y vector-ycor)

;; The vector (0 . 0).
(define zero-vector '(0 . 0))

;; The sum of two vectors.
(define-strict (vector-add v w)
  (make-vect (+ (vect-x v) (vect-x w)) (+ (vect-y v) (vect-y w))))

;; The vector v minus the vector w.
(define-strict (vector-sub v w)
  (vector-add v (vector-scale -1 w)))

;; The vector v, made factor times as long.
(define-strict (vector-scale factor v)
  (%check 'vector-scale real? "a number first" factor)
  (make-vect (* factor (vect-x v)) (* factor (vect-y v))))

;; A frame, as the list of its three vectors.
(define-strict (make-frame origin edge1 edge2) (%list origin edge1 edge2))

;; Another name for make-frame.
(define frame make-frame)

;; The vector to a frame's corner. A frame may also be (origin edge1 . edge2), or
;; ((origin . edge1) . edge2).
(define-strict (frame-origin frame) (car (%frame-parts frame)))

;; The edge of a frame along which x grows.
(define-strict (frame-edge1 frame) (cadr (%frame-parts frame)))

;; The edge of a frame along which y grows.
(define-strict (frame-edge2 frame) (%sole (cddr (%frame-parts frame))))

(define-strict (%frame-parts frame)
  (cond ((not (and (pair? frame) (pair? (car frame)) (pair? (cdr frame)))) (%not-a "frame" frame))
        ((pair? (caar frame)) (%list (caar frame) (%sole (cdar frame)) (%sole (cdr frame))))
        (else frame)))

;; The procedure that takes a vector in the unit square to the same place in frame.
(define-strict (frame-coord-map frame)
  (let (((origin strict) (frame-origin frame))
        ((edge1 strict) (frame-edge1 frame))
        ((edge2 strict) (frame-edge2 frame)))
    (%strict-lambda (v)
      (vector-add origin
                  (vector-add (vector-scale (vect-x v) edge1) (vector-scale (vect-y v) edge2))))))

;; The procedure that takes a frame to the frame inside it that has these corners.
(define-strict (make-relative-frame origin corner1 corner2)
  (%strict-lambda (frame)
    (let* (((place strict) (frame-coord-map frame))
           ((start strict) (place origin)))
      (make-frame start (vector-sub (place corner1) start) (vector-sub (place corner2) start)))))

;; The line from one vector's point to another's, as a pair of the two.
(define-strict (make-segment start end) (%cons start end))

;; Another name for make-segment.
(define segment make-segment)

;; The vector to the start of a segment, which may be a pair or a list of two vectors.
(define-strict (segment-start s)
  (if (pair? s) (car s) (%not-a "segment" s)))

;; The vector to the end of a segment.
(define-strict (segment-end s)
  (if (pair? s) (%sole (cdr s)) (%not-a "segment" s)))

;; The list of the segments that join each vector's point to the next.
(define-strict (vects->segments vects)
  (if (null? vects) '() (map make-segment vects (cdr vects))))
