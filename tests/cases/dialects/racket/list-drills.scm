#lang racket
;; runs: strict
;; Hand-written list operations are compared with the built-in ones.

(define (my-flatten t)
  (cond [(empty? t) empty]
        [(cons? t) (append (my-flatten (car t)) (my-flatten (cdr t)))]
        [else (list t)]))

(define (run-lengths xs)
  (foldr (lambda (x runs)
           (if (and (cons? runs) (equal? x (caar runs)))
               (cons (cons x (add1 (cdar runs))) (rest runs))
               (cons (cons x 1) runs)))
         '()
         xs))

(define (rotate xs n) (append (drop xs n) (take xs n)))

(define week '(mon tue wed thu fri sat sun hol))
(define nest '(1 (2 (3 ())) ((4)) 5))

(my-flatten nest)
(equal? (my-flatten nest) (flatten nest))
(run-lengths '(a a b c c c a))
(rotate week 3)
(map (lambda (f) (f week)) (list first second third fourth fifth sixth seventh eighth last))
(remove 2 '(1 2 3 2))
(remove* '(2 3) '(1 2 3 2 4))
(remove-duplicates '(b a b "c" a "c"))
(foldl cons '() '(1 2 3))
(foldl (lambda (a b acc) (+ acc (* a b))) 0 '(1 2 3) '(4 5 6))
(andmap symbol? week)
(ormap (lambda (d) (memq d '(sat sun))) week)
(build-list 5 sqr)
(range 10 0 -3)
(partition odd? (range 7))
(split-at week 2)
(index-of week 'thu)
(count even? (range 9))
(add-between '(x y z) '+)
