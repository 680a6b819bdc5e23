;;; Sorting
;;;
;;; A merge sort. With lazy pairs it merges only as far as the result is read, so the few
;;; smallest of n elements cost about n comparisons.

;; (sort items less?) or (sort less? items): a sorted copy of a list or a vector. Elements that tie
;; keep their order.
(define-strict (sort a b)
  ;; Whichever argument is of the right kind decides, so that an error blames the other.
  (if (or (procedure? a) (not (or (pair? a) (null? a) (vector? a) (procedure? b))))
      (%sort b a)
      (%sort a b)))

(define-strict (%sort items less?)
  (%check 'sort procedure? "a procedure that compares two elements" less?)
  (if (vector? items)
      (list->vector (%sorted-list items less?))
      (%sorted-list (list->vector (%append 'sort items '())) less?)))

(define-strict (%sorted-list elements less?)
  (let sorted (((start strict) 0) ((end strict) (vector-length elements)))
    (cond ((= start end) '())
          ((= (+ start 1) end) (%list (vector-ref elements start)))
          (else
           (let (((middle strict) (quotient (+ start end) 2)))
             (%merge (sorted start middle) (sorted middle end) less?))))))

;; A tie goes to the left, which is what makes the sort stable.
(define-strict (%merge left right less?)
  (cond ((null? left) right)
        ((null? right) left)
        (else
         (%unpair (a after-a left)
           (%unpair (b after-b right)
             (if (less? b a)
                 (%cons-once b (%merge left after-b less?))
                 (%cons-once a (%merge after-a right less?))))))))
