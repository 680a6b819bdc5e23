;;; Racket: vectors

;; The vector of (f 0), (f 1), ... with count elements.
(define-strict (build-vector count f) (list->vector (build-list count f)))

;; Another name for vector.
(define vector-immutable vector)

;; Whether a vector has no elements.
(define-strict (vector-empty? items) (= 0 (vector-length items)))

;; A vector of the first count elements.
(define-strict (vector-take items count) (vector-copy items 0 count))

;; A vector of all but the first count elements.
(define-strict (vector-drop items count) (vector-copy items count))

;; A vector of the elements that satisfy keep?.
(define-strict (vector-filter keep? items) (list->vector (filter keep? (vector->list items))))

;; The number of elements that satisfy test.
(define-strict (vector-count test items) (count test (vector->list items)))

;; The index of the first element that is equal? to x, or #f.
(define-strict (vector-member x items) (index-of (vector->list items) x))

;; Replaces each element x by (f x), and gives the vector.
(define-strict (vector-map! f items)
  (vector-copy! items 0 (vector-map f items))
  items)

;; A sorted copy of a vector.
(define-strict (vector-sort items less?) (list->vector (sort (vector->list items) less?)))
