#lang lazy
;; runs: lazy
;; A lazy list of all solutions is computed only as far as it is read.

(define (upto a b) (if (> a b) '() (cons a (upto (+ a 1) b))))
(define (from n) (cons n (from (+ n 1))))
(define (each xs f)
  (if (null? xs) '() (append (f (car xs)) (each (cdr xs) f))))
(define (provided ok? results) (if ok? results '()))

(define right-triangles
  (each (from 1)
        (lambda (c)
          (each (upto 1 c)
                (lambda (b)
                  (let ([a (sqrt (- (* c c) (* b b)))])
                    (provided (and (integer? a) (< 0 a b)) (list (list a b c)))))))))

(define (orderings xs)
  (if (null? xs)
      '(())
      (each xs (lambda (x) (map (lambda (p) (cons x p)) (orderings (remove x xs)))))))

(define (pay amount coins)
  (cond [(= amount 0) (displayln "found one") '(())]
        [(or (< amount 0) (null? coins)) '()]
        [else (append (map (lambda (way) (cons (car coins) way))
                           (pay (- amount (car coins)) coins))
                      (pay amount (cdr coins)))]))

(!! (take 2 right-triangles))
(!! (orderings '(a b c)))
(!! (car (orderings (upto 1 10))))
(!! (take 2 (pay 12 '(5 2 1))))
