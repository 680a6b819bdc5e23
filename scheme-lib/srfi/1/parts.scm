;;; SRFI 1: the parts of a list

;; Like values, but computes none of its arguments. So one result can be used when another has no
;; first pair, or is an error.
(define (%lazy-values . results)
  (%unforced-values results))

;; The fourth element of a list.
(define (fourth (items strict))
  (car (%pair-at 'fourth items 3)))

;; The fifth element of a list.
(define (fifth (items strict))
  (car (%pair-at 'fifth items 4)))

;; The sixth element of a list.
(define (sixth (items strict))
  (car (%pair-at 'sixth items 5)))

;; The seventh element of a list.
(define (seventh (items strict))
  (car (%pair-at 'seventh items 6)))

;; The eighth element of a list.
(define (eighth (items strict))
  (car (%pair-at 'eighth items 7)))

;; The ninth element of a list.
(define (ninth (items strict))
  (car (%pair-at 'ninth items 8)))

;; The tenth element of a list.
(define (tenth (items strict))
  (car (%pair-at 'tenth items 9)))

;; The car of the last pair of a list that is not empty.
(define (last (items strict))
  (%check 'last pair? "a list that is not empty" items)
  (car (last-pair items)))

;; Two values: the halves of a pair.
(define (car+cdr (pair strict))
  (%check 'car+cdr pair? "a pair" pair)
  (%unpair (head tail pair)
    (%lazy-values head tail)))

;; The first count elements of a list, which must have that many.
(define (take items (count strict))
  (%take 'take count items (%when-short 'take count)))

;; Another name for take.
(define take! take)

;; A list without its first count elements. It must have that many.
(define (drop items (count strict))
  (%drop 'drop count items (%when-short 'drop count)))

(define-strict (%when-short who count)
  (lambda (tail) (%too-short who tail count)))

;; Two values: the first count elements of a list, and the rest of it.
(define (split-at (items lazy-memo) (count strict))
  (%check-count 'split-at count)
  (let (((short strict) (%when-short 'split-at count)))
    (%lazy-values (%take 'split-at count items short) (%drop 'split-at count items short))))

;; Another name for split-at.
(define split-at! split-at)

;; The last count elements of a list, which must have that many.
(define-strict (take-right items count)
  (%past (%drop 'take-right count items (%when-short 'take-right count)) items))

;; A list without as many elements as guide has.
(define-strict (%past guide items)
  (if (pair? guide)
      (%past (cdr guide) (cdr items))
      items))

;; A list without its last count elements. It reads only count pairs ahead of the part that you use.
(define-strict (drop-right items count)
  (let next (((ahead strict) (%drop 'drop-right count items (%when-short 'drop-right count)))
             (items items))
    (if (pair? ahead)
        (let (((items strict) items))
          (define further (cdr ahead))
          (%unpair (head tail items)
            (cons head (next further tail))))
        '())))

;; Another name for drop-right.
(define drop-right! drop-right)

;; The list of the first elements of some lists.
(define (unzip1 rows)
  (%column 'unzip1 rows 0))

;; Two values: the list of the first elements of some lists, and the list of the second.
(define (unzip2 rows)
  (%columns 'unzip2 rows 2))

;; Like unzip2, for the first three elements of each list.
(define (unzip3 rows)
  (%columns 'unzip3 rows 3))

;; Like unzip2, for the first four elements of each list.
(define (unzip4 rows)
  (%columns 'unzip4 rows 4))

;; Like unzip2, for the first five elements of each list.
(define (unzip5 rows)
  (%columns 'unzip5 rows 5))

(define-strict (%columns who rows count)
  (apply %lazy-values (list-tabulate count (lambda (index) (%column who rows index)))))

(define-strict (%column who rows index)
  (if (pair? rows)
      (%unpair (row others rows)
        (cons (car (%pair-at who row index)) (%column who others index)))
      (%at-end who rows '())))
