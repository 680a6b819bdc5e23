;; runs: lazy by-name strict
;; heavy
(import (leval))
(paint (beside3 einstein (below wave rogers) (above3 black gray mark-of-zorro)))
;=> #<picture>
(list (picture? (paint-hires (rotate270 white))) (picture? wave))
;=> (#t #f)

;; A painter is a procedure of a frame, so one can report where it is asked to draw.
(define (probe frame)
  (display (map (lambda (v) (cons (exact (vect-x v)) (exact (vect-y v)))) frame)))
(begin (paint (beside probe (flip-vert probe))) 'done)
;=> ((0 . 0) (1/2 . 0) (0 . 1))((1/2 . 1) (1/2 . 0) (0 . -1)) done
(begin (paint (below (rotate90 probe) (flip-horiz probe))) 'done)
;=> ((1 . 0) (0 . 1/2) (-1 . 0))((1 . 1/2) (-1 . 0) (0 . 1/2)) done

;; The shapes that exercises 2.46 and 2.47 lead to.
(map (lambda (frame) ((frame-coord-map frame) '(1 2)))
     '(((1 . 1) (2 . 0) (0 . 3)) ((1 1) (2 0) (0 3)) ((1 . 1) (2 . 0) 0 . 3) ((1 1) (2 0) 0 3)
       (((1 . 1) 2 . 0) 0 . 3)))
;=> ((3 . 7) (3 . 7) (3 . 7) (3 . 7) (3 . 7))
(map segment-end '(((0 . 0) 1 . 2) ((0 . 0) (1 . 2)) ((0 0) 1 2)))
;=> ((1 . 2) (1 . 2) (1 2))

(draw-line '(0 . 0) '(1 . 1))
;=> error: give the painter to paint
(paint (lambda (frame) (draw-line 1 2)))
;=> error: Not a vector of the picture language
(paint (lambda (frame) (draw-line '(0 . 0) '(+inf.0 . 0))))
;=> error: too far from the picture: +inf.0
(paint (beside wave 7))
;=> error: expected a painter, but got: 7
(number->painter 256)
;=> error: from 0 to 255

;; plot reads what it draws, and no more.
(define reached 0)
(define (from n) (set! reached n) (cons-stream n (from (+ n 1))))
(begin (plot (from 1)) reached)
;=> 1000
(begin (plot '((0 . 1) (1 2)) '() (from 1) 7) reached)
;=> 7
(plot '(1 two))
;=> error: expected a real number or a point, but got: two
(plot 5)
;=> error: expected a list or a stream, but got: 5
(plot '(1) 0)
;=> error: a count of 1 or more
(save-picture (plot '(1)) "notes.scm")
;=> error: ends in .svg
