;;; SRFI 1: lists as sets
;;;
;;; The comparison always gets an element of an earlier list first, and one of a later list second.

;; (lset<= same? items ...): whether every element of each list is in the next list.
(define (lset<= (same? strict) . lists)
  (%check-comparison 'lset<= same?)
  (%neighbours-all? (lambda (a b) (%subset? 'lset<= same? a b)) lists))

;; (lset= same? items ...): whether the lists have the same elements, ignoring order and repeats.
(define (lset= (same? strict) . lists)
  (%check-comparison 'lset= same?)
  (%neighbours-all? (lambda (a b)
                      (and (%subset? 'lset= same? a b) (%subset? 'lset= (%flipped same?) b a)))
                    lists))

(define-strict (%subset? who same? a b)
  (or (eq? a b) (null? (%without who same? a b))))

(define-strict (%flipped same?)
  (lambda (a b) (same? b a)))

;; The elements of a that are not in b.
(define-strict (%without who same? a b)
  (%filter who (lambda (item) (not (%member who same? item b))) a))

;; (lset-adjoin same? items x ...): the list, with each x that it lacks added at the front.
(define (lset-adjoin (same? strict) items . additions)
  (%check-comparison 'lset-adjoin same?)
  (%adjoin 'lset-adjoin same? items additions))

(define-strict (%adjoin who same? items additions)
  (%fold who
         (lambda (x items) (if (%matched-by? who same? items x) items (cons x items)))
         items
         additions))

;; (lset-union same? items ...): the first list, with the others' new elements added at the front.
(define (lset-union (same? strict) . lists)
  (%check-comparison 'lset-union same?)
  (reduce (lambda ((additions strict) (items strict))
            (cond ((null? items) additions)
                  ((eq? items additions) items)
                  (else (%adjoin 'lset-union same? items additions))))
          '()
          lists))

;; (lset-intersection same? items other ...): the elements of items that are in every other list.
(define (lset-intersection (same? strict) (items strict) . others)
  (%check-comparison 'lset-intersection same?)
  (%filter 'lset-intersection
           (lambda (item)
             (every (lambda (other) (%member 'lset-intersection same? item other)) others))
           items))

;; (lset-difference same? items other ...): the elements of items that are in no other list.
(define (lset-difference (same? strict) (items strict) . others)
  (let (((wanted? strict) (%in-none-of 'lset-difference same? others)))
    (%filter 'lset-difference wanted? items)))

;; (lset-diff+intersection same? items other ...): two values: the elements of items that are in no
;; other list, and the remaining elements of items.
(define (lset-diff+intersection (same? strict) (items strict) . others)
  (let (((wanted? strict) (%in-none-of 'lset-diff+intersection same? others)))
    (%partition 'lset-diff+intersection wanted? items)))

(define-strict (%in-none-of who same? lists)
  (%check-comparison who same?)
  (lambda (item)
    (not (any (lambda (other) (%member who same? item other)) lists))))

;; (lset-xor same? items ...): the elements that are in an odd number of the lists.
(define (lset-xor (same? strict) . lists)
  (%check-comparison 'lset-xor same?)
  (reduce (lambda ((b strict) (a strict))
            (append (%without 'lset-xor same? a b) (%without 'lset-xor (%flipped same?) b a)))
          '()
          lists))

;; Another name for lset-union.
(define lset-union! lset-union)

;; Another name for lset-intersection.
(define lset-intersection! lset-intersection)

;; Another name for lset-difference.
(define lset-difference! lset-difference)

;; Another name for lset-diff+intersection.
(define lset-diff+intersection! lset-diff+intersection)

;; Another name for lset-xor.
(define lset-xor! lset-xor)
