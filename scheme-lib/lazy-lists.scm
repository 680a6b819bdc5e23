;;; Making and cutting lazy lists
;;;
;;; The procedures that make an infinite list need lazy pairs. With strict pairs they say so.

;; (take count items) or (take items count): the first count elements, or all if there are fewer.
(define (take (a strict) b)
  (define (short tail) (%at-end 'take tail '()))
  (if (%count-first? a b)
      (%take 'take a b short)
      (%take 'take b a short)))

;; Goes by whichever argument is of the right kind, so that an error blames the other.
(define (%count-first? (a strict) b)
  (or (number? a) (not (or (pair? a) (null? a) (number? b)))))

;; Never looks at the pair after the last one taken. Calls short on a tail that comes too soon.
(define (%take who (count strict) items short)
  (%check-count who count)
  (if (= count 0)
      '()
      (let next (((items strict) items) ((left strict) count))
        (if (pair? items)
            (%unpair (head tail items)
              (if (= left 1)
                  (cons head '())
                  (cons head (next tail (- left 1)))))
            (short items)))))

;; (drop count items) or (drop items count): what follows the first count elements, if anything.
(define (drop (a strict) b)
  (define (short tail) (%at-end 'drop tail '()))
  (if (%count-first? a b)
      (%drop 'drop a b short)
      (%drop 'drop b a short)))

(define (%drop who (count strict) items short)
  (%check-count who count)
  (if (= count 0)
      items
      (let walk (((items strict) items) ((left strict) count))
        (cond ((not (pair? items)) (short items))
              ((= left 1) (cdr items))
              (else (walk (cdr items) (- left 1)))))))

;; The elements before the first one that fails keep?.
(define (take-while keep? (items strict))
  (let next (((items strict) items))
    (if (pair? items)
        (%unpair (head tail items)
          (if (keep? head) (cons head (next tail)) '()))
        (%at-end 'take-while items '()))))

;; The list from the first element that fails skip? onwards.
(define (drop-while skip? (items strict))
  (let walk (((items strict) items))
    (if (pair? items)
        (%unpair (head tail items)
          (if (skip? head) (walk tail) items))
        (%at-end 'drop-while items '()))))

;; Elements from the two lists in turn, so that an infinite list cannot crowd out the other.
(define (interleave (items strict) others)
  (if (pair? items)
      (%unpair (head tail items)
        (cons head (interleave others tail)))
      (%at-end 'interleave items others)))

;; The infinite list x, (f x), (f (f x)), ...
(define (iterate f x)
  (%need-lazy-pairs 'iterate)
  (let next (((x lazy-memo) x))
    (cons x (next (f x)))))

;; The infinite list x, x, x, ...
(define (repeat x)
  (%need-lazy-pairs 'repeat)
  (let next ()
    (cons x (next))))

;; The elements of a list, over and over. The empty list stays empty.
(define (cycle (items strict))
  (cond ((null? items) '())
        (else (%need-lazy-pairs 'cycle)
              (let next ()
                (%append 'cycle items (next))))))

;; The infinite list n, n + 1, n + 2, ...
(define (integers-from (n strict))
  (%need-lazy-pairs 'integers-from)
  (%count-from n))

(define (%count-from (n strict))
  (cons n (%count-from (+ n 1))))

;; A list of the elements, each multiplied by factor.
(define (scale-list (items strict) factor)
  (let next (((items strict) items))
    (if (pair? items)
        (%unpair (head tail items)
          (cons (* head factor) (next tail)))
        (%at-end 'scale-list items '()))))

;; Adds two lists, element by element. When one list ends, the rest of the other follows.
(define (add-lists (a strict) (b strict))
  (cond ((not (pair? a)) (%at-end 'add-lists a b))
        ((not (pair? b)) (%at-end 'add-lists b a))
        (else (%unpair (a-head a-tail a)
                (%unpair (b-head b-tail b)
                  (cons (+ a-head b-head) (add-lists a-tail b-tail)))))))

;; The running totals of a list: a, a + b, a + b + c, ...
(define (partial-sums (items strict))
  (if (pair? items)
      (%unpair (head tail items)
        (%running-totals 'partial-sums head tail))
      (%at-end 'partial-sums items '())))

;; The first total comes out before items is looked at, so items may depend on the totals.
(define (%running-totals (who strict) (total lazy-memo) items)
  (%cons-once total
              (let (((items strict) items))
                (if (pair? items)
                    (%unpair (head tail items)
                      (%running-totals who (+ head total) tail))
                    (%at-end who items '())))))

;; The integral of a list of samples taken dt apart, as running totals that start from initial.
(define (integral integrand initial dt)
  (%running-totals 'integral initial (scale-list integrand dt)))

;; Solves dy/dt = (f y) by Euler's method, from y = y0. Gives the list of y's values, dt apart.
(define (solve f y0 dt)
  (%need-lazy-pairs 'solve)
  (define ys (integral (map f ys) y0 dt))
  ys)
