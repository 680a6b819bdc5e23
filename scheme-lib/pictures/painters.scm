;;; Pictures: painters
;;;
;;; A painter is a procedure of a frame. It draws on the picture that paint is making.

(define %canvas (make-parameter #f))

(define (%picture-under-way)
  (or (%canvas) (error "There is no picture to draw on: give the painter to paint")))

;; (paint painter [frame]): the picture that painter draws in frame, by default the unit square.
;; The picture shows the unit square.
(define-strict (paint painter . options)
  (%check 'paint procedure? "a painter" painter)
  (let (((picture strict) (%new-painting))
        ((whole strict)
         (%optional 'paint (%racket:%without-keywords options) '((0 . 0) (1 . 0) (0 . 1)))))
    (! (parameterize ((%canvas picture)) (painter whole)))
    picture))

;; Another name for paint.
(define paint-hires paint)

;; Another name for paint.
(define paint-hi-res paint)

;; Draws a line between the points of two vectors, on the picture that paint is making.
(define-strict (draw-line start end)
  (%paint-line (%picture-under-way) (vect-x start) (vect-y start) (vect-x end) (vect-y end)))

;; The painter that draws a list of segments, given in the unit square.
(define-strict (segments->painter segments)
  (%strict-lambda (frame)
    (let (((place strict) (frame-coord-map frame)))
      (for-each (lambda (s) (draw-line (place (segment-start s)) (place (segment-end s))))
                segments))))

;; The painter that draws a line through the points of a list of vectors.
(define-strict (vects->painter vects)
  (segments->painter (vects->segments vects)))

;; The painter that fills its frame with a grey, from 0 for black to 255 for white.
(define-strict (number->painter grey)
  (%check 'number->painter (lambda (n) (and (real? n) (<= 0 n 255))) "a number from 0 to 255" grey)
  (%strict-lambda (frame)
    (%fill (frame-origin frame) (frame-edge1 frame) (frame-edge2 frame) grey)))

(define-strict (%fill origin edge1 edge2 grey)
  (%paint-fill (%picture-under-way) (vect-x origin) (vect-y origin) (vect-x edge1) (vect-y edge1)
               (vect-x edge2) (vect-y edge2) (exact (round (max 0 (min grey 255))))))

;; The painter whose grey at (x, y) in the unit square is (f x y), from 0 for black to 255 for white.
(define-strict (procedure->painter f)
  (%check 'procedure->painter procedure? "a procedure" f)
  (%strict-lambda (frame)
    (let* (((place strict) (frame-coord-map frame))
           ((columns strict) (%cells-along (frame-edge1 frame)))
           ((rows strict) (%cells-along (frame-edge2 frame)))
           ((edge1 strict) (vector-scale (/ 1.0 columns) (frame-edge1 frame)))
           ((edge2 strict) (vector-scale (/ 1.0 rows) (frame-edge2 frame))))
      (define-strict (fill-cell column row)
        (let (((grey strict) (f (/ (+ column 0.5) columns) (/ (+ row 0.5) rows))))
          (%check 'procedure->painter finite? "a grey from 0 to 255" grey)
          (%fill (place (make-vect (/ column columns 1.0) (/ row rows 1.0))) edge1 edge2 grey)))
      (for-each (lambda (row) (for-each (lambda (column) (fill-cell column row)) (iota columns)))
                (iota rows)))))

;; The whole picture is 128 cells wide, so a small frame takes few.
(define-strict (%cells-along edge)
  (exact (ceiling (* 128 (max 1e-9 (min 1 (sqrt (+ (square (vect-x edge)) (square (vect-y edge))))))))))

;; The painter that draws painter in the part of its frame that has these corners.
(define-strict (transform-painter painter origin corner1 corner2)
  (%check 'transform-painter procedure? "a painter" painter)
  (let (((inner strict) (make-relative-frame origin corner1 corner2)))
    (%strict-lambda (frame) (painter (inner frame)))))

;; The painter mirrored from left to right.
(define (flip-horiz painter) (transform-painter painter '(1 . 0) '(0 . 0) '(1 . 1)))

;; The painter upside down.
(define (flip-vert painter) (transform-painter painter '(0 . 1) '(1 . 1) '(0 . 0)))

;; The painter after a quarter turn anticlockwise.
(define (rotate90 painter) (transform-painter painter '(1 . 0) '(1 . 1) '(0 . 0)))

;; The painter after half a turn.
(define (rotate180 painter) (transform-painter painter '(1 . 1) '(0 . 1) '(1 . 0)))

;; The painter after a quarter turn clockwise.
(define (rotate270 painter) (transform-painter painter '(0 . 1) '(0 . 0) '(1 . 1)))

;; (superpose painter ...): draws the painters in one frame, each on top of the one before.
(define-strict (superpose . painters)
  (for-each (lambda (painter) (%check 'superpose procedure? "a painter" painter)) painters)
  (%strict-lambda (frame) (for-each (lambda (painter) (painter frame)) painters)))

;; Gives each painter an equal part of the frame. The parts follow one another in direction.
(define-strict (%in-strips direction . painters)
  (let* (((step strict) (vector-scale (/ 1.0 (length painters)) direction))
         ((size strict) (vector-add step (vector-sub '(1 . 1) direction))))
    (define-strict (in-strip painter index)
      (let (((origin strict) (vector-scale index step)))
        (transform-painter painter
                           origin
                           (vector-add origin (make-vect (vect-x size) 0))
                           (vector-add origin (make-vect 0 (vect-y size))))))
    (apply superpose (map in-strip painters (iota (length painters))))))

;; Two painters side by side.
(define (beside left right) (%in-strips '(1 . 0) left right))

;; One painter under another.
(define (below bottom top) (%in-strips '(0 . 1) bottom top))

;; Three painters side by side.
(define (beside3 left middle right) (%in-strips '(1 . 0) left middle right))

;; Three painters in a column.
(define (above3 top middle bottom) (%in-strips '(0 . 1) bottom middle top))
