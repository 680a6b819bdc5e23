#lang racket
;; runs: strict
;; A binary search tree of transparent structs is built, folded and drawn.

(define-struct node (key value left right) #:transparent)

(define (add t k v)
  (cond [(not t) (make-node k v #f #f)]
        [(< k (node-key t)) (struct-copy node t [left (add (node-left t) k v)])]
        [(> k (node-key t)) (struct-copy node t [right (add (node-right t) k v)])]
        [else (make-node k v (node-left t) (node-right t))]))

(define (fold-tree f base t)
  (if t
      (f t (fold-tree f base (node-left t)) (fold-tree f base (node-right t)))
      base))

(define (entries t)
  (fold-tree (λ (n l r) (append l (list (cons (node-key n) (node-value n))) r)) null t))
(define (height t) (fold-tree (λ (_ l r) (add1 (max l r))) 0 t))

(define (draw t [depth 0])
  (when t
    (draw (node-right t) (+ depth 1))
    (printf "~a~a\n" (make-string (* 2 depth) #\space) (node-key t))
    (draw (node-left t) (+ depth 1))))

(define pets
  (for/fold ([t #f]) ([k '(5 2 8 1 9 2)] [v '(cat dog eel fox gnu hen)])
    (add t k v)))

(add (add #f 2 'b) 1 "a")
(entries pets)
(height pets)
(assoc 8 (entries pets))
(draw pets)
(print (node-left pets))
(newline)
