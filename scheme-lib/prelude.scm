;;; Lazy pairs and infinite lists
;;;
;;; A pair is a procedure that remembers two operands. Operands wait until they are needed,
;;; so both halves of a pair wait too, and a list may go on for ever.

;; A pair of head and tail. Neither is computed until it is needed.
(define (cons head tail)
  (lambda (select) (select head tail)))

;; The first half of a pair.
(define (car pair)
  (pair (lambda (head tail) head)))

;; The second half of a pair. For a list, that is all but the first element.
(define (cdr pair)
  (pair (lambda (head tail) tail)))

;; (list x ...): the list of the arguments. None is computed until it is needed.
(define (list . items)
  items)

;; A pair whose tail is computed at most once, even under --by-name.
(define (%cons-once head (tail lazy-memo))
  (cons head tail))

;; (cons-stream head tail): a stream whose head is computed now, and its tail once, when needed.
(define-syntax cons-stream
  (syntax-rules ()
    ((_ head tail) (%cons-stream head tail))))

(define (%cons-stream (head strict) (tail lazy-memo))
  (cons head tail))

;; Every lazy pair is a stream already.
(define %stream-pair? pair?)

;; A lazy list need not end, and a circular one is just another infinite list.
(define (%need-lazy-pairs who) #t)

(define-strict (%finite who items) items)

;; The infinite list 1, 1, 1, ...
(define ones (cons 1 ones))

;; The infinite list 1, 2, 3, ...
(define integers (integers-from 1))

;; The infinite list of Fibonacci numbers: 0, 1, 1, 2, 3, 5, ...
(define fibs
  (let next (((this strict) 0) ((following strict) 1))
    (cons this (next following (+ this following)))))

;; The infinite list of prime numbers: 2, 3, 5, 7, ...
(define primes (cons-stream 2 (%primes-from 3)))

(define-strict (%primes-from odd)
  (if (%prime? odd)
      (cons-stream odd (%primes-from (+ odd 2)))
      (%primes-from (+ odd 2))))

;; Divides by the primes up to the square root of n, which the list has reached by then.
(define-strict (%prime? n)
  (let try (((divisors strict) primes))
    (let (((divisor strict) (car divisors)))
      (cond ((> (* divisor divisor) n) #t)
            ((= (remainder n divisor) 0) #f)
            (else (try (cdr divisors)))))))
