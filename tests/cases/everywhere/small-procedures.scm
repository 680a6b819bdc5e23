;; runs: lazy by-name strict
;; A small procedure is called with no frame, but is still looked up when the call is due.
(define (double x) (* 2 x))
(define (size x) (+ 1 (double x)))
(size 5)
;=> 11
(define (double x) (display "twice ") (+ x x))
(size 5)
;=> twice 11
(define (double x y) x)
(size 5)
;=> error: too few arguments
(define (twice f x) (f (f x)))
(list (twice (lambda (x) (* x x)) 3) (twice car '((7))) (twice - 4) (twice list 1))
;=> (81 7 4 ((1)))
;; An operand is read when its parameter is needed, even by a closure that outlives the call.
(define (constantly x) (lambda () x))
(define rate 1)
(define later (constantly rate))
(set! rate 2)
(later)
;=> 2
;=> [strict] 1
(define (same x) x)
(define cell (vector 1))
(define seen (same (vector-ref cell 0)))
(vector-set! cell 0 2)
seen
;=> 2
;=> [strict] 1
;; An operand that is not needed may fail.
(define (first-of a b) a)
(+ 1 (first-of 1 (car '())))
;=> 2
;=> [strict] error: not a pair
;; A search takes short, long, improper and uncomputed lists alike.
(list (memq 'c '(a b c)) (assv 2 '((1 . a) (2 . b))) (member "b" '("a" "b")) (assoc '(1) '(((1) . x))))
;=> ((c) (2 . b) (b) ((1) . x))
(car (memv 900 (iota 1000)))
;=> 900
(memq 'z '(a . b))
;=> error: proper list
(write (map list->string (list '(#\a #\b) '() (map char-upcase '(#\a #\b)))))
;=> ("ab" "" "AB")
(list->string '(#\a 1))
;=> error: a character
(list->string '(#\a . #\b))
;=> error: proper list
