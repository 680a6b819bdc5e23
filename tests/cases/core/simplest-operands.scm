;; runs: lazy strict by-name lazy+right-to-left
;; A call whose operands are as simple as (- n 1) or (cdr items) follows the same rules as any other.
(define (down n steps) (if (= steps 0) n (down (- n 1) (- steps 1))))
(down -1152921504606846975 3)
;=> -1152921504606846978
(down 2.5 3)
;=> -0.5
(define (small? n) (if (< n 2) 'small 'large))
(display (map small? '(1 2 3/2 2.5 -100000000000000000000)))
;=> (small large small large small)

;; An operand that would fail does so only if it is needed.
(define (first-of a b) (display a))
(define (try x) (guard (error (#t 'failed)) (first-of 'fine (cdr x)) (first-of '! (+ x 1))))
(try 'neither)
;=> [lazy by-name lazy+right-to-left] fine!
;=> [strict] failed

;; A procedure that only makes a procedure keeps its argument, what it has captured, and itself.
(define (curried a) (lambda (b) (lambda (c) (lambda (d) (lambda (e) (list a b c d e))))))
(display (((((curried 1) 2) 3) 4) 5))
;=> (1 2 3 4 5)
(define (counting)
  (define (from n) (lambda (again?) (if again? (from (+ n 1)) n)))
  (from 0))
((((counting) #t) #t) #f)
;=> 2

;; A parameter that is read at each use does not pass that on to one that is memoized.
(define (twice (x lazy-memo)) (display (+ x x)))
(define (pass (x lazy)) (twice x))
(pass (begin (display "once ") 2))
;=> once 4

;; A new meaning of an operator holds in the procedures that were defined before it.
(define (size items n) (if (null? items) n (size (cdr items) (+ n 1))))
(size '(a b c d) 0)
;=> 4
(set! + *)
(size '(a b c d) 7)
;=> 7
(set! null? (lambda (items) #t))
(size 'no-list 3)
;=> 3
