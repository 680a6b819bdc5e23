;; The prelude: lists are streams, and both halves of a pair wait.
;; runs: lazy
;; heavy
(list-ref integers 17)
;=> 18
(list-ref (solve (lambda (x) x) 1 0.001) 1000)
;=> 2.716923932235896
(take 5 integers)
;=> (1 2 3 4 5)
(take (scale-list integers 3) 4)
;=> (3 6 9 12)
(car '(a b c))
;=> a
(cdr '(a (b c) . d))
;=> ((b c) . d)
(length (list (/ 1 0) nowhere 3))
;=> 3
(car (cdr (cons (/ 1 0) (cons 'second nowhere))))
;=> second
((cons 1 2) (lambda (a b) (+ a b)))
;=> 3
(pair? '(1))
;=> #t
(define twos (cons 2 twos))
(take 3 (append '(0 1) twos))
;=> (0 1 2)
(define twos (cons 22 twos))
(take 3 twos)
;=> (22 22 22)
(define fib-list (cons 0 (cons 1 (add-lists fib-list (cdr fib-list)))))
(list-ref fib-list 100)
;=> 354224848179261915075
(take 3 (filter even? (map (lambda (n) (* n n)) integers)))
;=> (4 16 36)
(fold-right (lambda (n later) (if (> n 9) n later)) 'none integers)
;=> 10
(define (tree n) (cons n (cons (tree (* 2 n)) (tree (+ 1 (* 2 n))))))
(car (cadr (cddr (tree 1))))
;=> 6
(define (say x) (display x) (newline) x)
(define noisy (cons (say 7) '()))
(define head (car noisy))
;=> ok
(+ head (car noisy))
;=> 7 14
(equal? (take 2 integers) '(1 2))
;=> #t
(list-ref integers 300000)
;=> 300001
integers
;=> (1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 83 84 85 86 87 88 89 90 91 92 93 94 95 96 97 98 99 100 ...)
