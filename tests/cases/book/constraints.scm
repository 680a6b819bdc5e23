;; Propagation of constraints: one network answers in whichever direction it can.
;; runs: strict

(define-record-type cell (make-cell value source rules) cell?
  (value cell-value set-cell-value!)
  (source cell-source set-cell-source!)
  (rules cell-rules set-cell-rules!))

(define (unknown) (make-cell #f #f '()))
(define (constant n) (make-cell n 'constant '()))

(define (tell! cell value source)
  (cond ((not (cell-value cell))
         (set-cell-value! cell value)
         (set-cell-source! cell source)
         (for-each (lambda (rule) (rule 'learn)) (cell-rules cell)))
        ((not (= value (cell-value cell)))
         (error "Contradiction:" (cell-value cell) value))))

(define (retract! cell source)
  (when (eq? source (cell-source cell))
    (set-cell-value! cell #f)
    (set-cell-source! cell #f)
    (for-each (lambda (rule) (rule 'forget)) (cell-rules cell))))

;; A constraint (combine a b) = c, where `undo` is the inverse of `combine`.
(define (relation combine undo)
  (lambda (a b)
    (define c (unknown))
    (define (derive! target operation x y)
      (if (and (cell-value x) (cell-value y))
          (tell! target (operation (cell-value x) (cell-value y)) rule)))
    (define (rule message)
      (if (eq? message 'forget)
          (for-each (lambda (cell) (retract! cell rule)) (list a b c)))
      (derive! c combine a b)
      (derive! a undo c b)
      (derive! b undo c a))
    (for-each (lambda (cell) (set-cell-rules! cell (cons rule (cell-rules cell))))
              (list a b c))
    c))

(define plus (relation + -))
(define times (relation * /))

;; fare = 3 + rate * distance
(define rate (unknown))
(define distance (unknown))
(define fare (plus (constant 3) (times rate distance)))

(define (report)
  (display (map (lambda (cell) (or (cell-value cell) '?)) (list rate distance fare)))
  (newline))

(tell! rate 2 'user)
(report)
(tell! distance 7 'user)
(report)
(guard (problem (#t (display (error-object-irritants problem)) (newline)))
  (tell! fare 20 'user))
(retract! distance 'user)
(report)
(tell! fare 20 'user)
(report)
(retract! rate 'user)
(tell! distance 4 'user)
(report)
