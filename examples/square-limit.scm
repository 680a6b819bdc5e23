;; The square limit of SICP 2.2.4. Copies of one figure get smaller and smaller
;; towards the edges of the picture.
#lang sicp
(#%require sicp-pict)

;; Puts two half-size copies of the next step after the painter, depth times over.
(define (shrinking place-after pair-up)
  (define (repeat painter depth)
    (if (zero? depth)
        painter
        (let ((copy (repeat painter (- depth 1))))
          (place-after painter (pair-up copy copy)))))
  repeat)

(define rightwards (shrinking beside below))
(define upwards (shrinking below beside))

(define (towards-corner painter depth)
  (if (zero? depth)
      painter
      (let ((top (upwards painter (- depth 1)))
            (side (rightwards painter (- depth 1))))
        (below (beside painter (below side side))
               (beside (beside top top) (towards-corner painter (- depth 1)))))))

(define (square-limit painter depth)
  (let* ((quarter (towards-corner painter depth))
         (top-half (beside (flip-horiz quarter) quarter)))
    (below (flip-vert top-half) top-half)))

(paint (square-limit wave 2))
