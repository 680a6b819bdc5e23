;; runs: lazy by-name
;; A long evaluation may compute a few cheap elements early. Nothing shows that it has.
(define (wait n) (if (= n 0) 0 (wait (- n 1))))
(define-syntax late (syntax-rules () ((_ expression) (display (begin (wait 60) expression)))))
(define (from n) (cons n (from (+ n 1))))
(define (each f items) (cons (f (car items)) (each f (cdr items))))
(define (sums a b) (cons (+ (car a) (car b)) (sums (cdr a) (cdr b))))
(define (nth (items strict) n) (if (= n 0) (car items) (nth (cdr items) (- n 1))))
(late (nth (sums (each - (from 0)) (each square (from 0))) 9))
;=> 72
;; An element that fails is not computed, nor is the end of a list passed.
(late (nth (each (lambda (n) (/ 12 n)) (from -3)) 5))
;=> 6
(late (nth (each (lambda (n) (/ 12 n)) (from -3)) 3))
;=> error: division by zero
(late (nth (each square (cons 2 (cons 3 '()))) 1))
;=> 9
;; Nor is one that prints.
(define (noisy n) (cons (begin (display "!") n) (noisy (+ n 1))))
(late (nth (each square (noisy 0)) 4))
;=> !16
;; A list that looks ever further ahead in itself has a first pair.
(define (greedy items) (cons (car (cdr items)) (greedy (greedy items))))
(late (pair? (cdr (cdr (greedy (greedy (from 0)))))))
;=> #t
;; A pair that is asked for while it is being made is made once.
(define (mirror items) (cons (cdr items) (cons (car items) items)))
(define (knot) (define own (mirror (car (list own)))) (each list own))
(late (let ((made (knot))) (eq? (car (car made)) (car (car made)))))
;=> #t
;=> [by-name] #f
;; An inner definition is read when it is needed, if it is run twice or assigned.
(define (redefined)
  (define items (each (lambda (n) (* n rate)) (from 1)))
  (define rate 2)
  (wait 60)
  (nth items 1)
  (define rate 3)
  (nth items 0))
(late (redefined))
;=> 3
(define (assigned)
  (define rate 2)
  (define items (each (lambda (n) (* n rate)) (from 1)))
  (wait 60)
  (nth items 1)
  (set! rate 3)
  (nth items 0))
(late (assigned))
;=> 3
;; A list may be made by a procedure with inner definitions, which keep their order and their errors.
(define (item items n) (if (= n 0) (car items) (item (cdr items) (- n 1))))
(define (doubling start) (define own (cons start (sums own own))) own)
(late (item (doubling 1) 10))
;=> 1024
(define (too-early) (define first second) (define second (from 0)) first)
(late (item (too-early) 2))
;=> error: second
(define (twice) (define start 1) (define items (from start)) (define start 5) items)
(late (item (twice) 0))
;=> 5
(define (with-noise) (define items (from 1)) (display "!") items)
(late (item (cons 7 (each - (with-noise))) 0))
;=> 7
(late (item (with-noise) 2))
;=> !3
(define (with-helper rate) (define (scale n) (* n rate)) (each scale (from 1)))
(late (item (with-helper 3) 4))
;=> 15
;; A comparison of strings waits for its turn, because a string may change.
(define (compared-late text)
  (let ((is-same (string=? text "a")) (is-earlier (string<? text "b")))
    (string-set! text 0 #\c)
    (list is-same is-earlier)))
(define letter (string #\a))
(late (compared-late letter))
;=> (#f #f)
