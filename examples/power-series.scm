;; A power series is the infinite list of its coefficients, and an equation that
;; a series satisfies is a program that computes it.

;; The series whose derivative is s and whose constant term is c.
(define (antiderivative s c)
  (cons c (map / s integers)))

(define (series* s t)
  (cons (* (car s) (car t))
        (add-lists (scale-list (cdr t) (car s))
                   (series* (cdr s) t))))

(define one (cons 1 (repeat 0)))

;; exp' = exp
(define exponential (antiderivative exponential 1))

;; tan' = 1 + tan^2
(define tangent (antiderivative (add-lists one (series* tangent tangent)) 0))

;; A binary tree is empty, or a node with two trees: T = 1 + x T^2.
;; The coefficient of x^n counts the trees with n nodes.
(define trees (cons 1 (series* trees trees)))

(define (show name series)
  (display name)
  (display (take 10 series))
  (newline))

(show "exp x:        " exponential)
(show "exp x exp x:  " (series* exponential exponential))
(show "tan x:        " tangent)
(show "binary trees: " trees)
