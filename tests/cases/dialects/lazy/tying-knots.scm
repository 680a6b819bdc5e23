#lang lazy
;; runs: lazy
;; One pass uses a result that the same pass is still computing.

(define (walk t replacement)
  (if (number? t)
      (cons t replacement)
      (let ([l (walk (first t) replacement)]
            [r (walk (second t) replacement)])
        (cons (max (car l) (car r)) (list (cdr l) (cdr r))))))

(define (all-largest t)
  (define result (walk t (car result)))
  (cdr result))

(define (shares xs)
  (define (go xs)
    (if (null? xs)
        (cons 0 '())
        (let ([later (go (cdr xs))])
          (cons (+ (car xs) (car later)) (cons (/ (car xs) total) (cdr later))))))
  (define total (car done))
  (define done (go xs))
  (cdr done))

(define stairs
  (build-list 31 (lambda (n)
                   (if (< n 2) 1 (+ (list-ref stairs (- n 1)) (list-ref stairs (- n 2)))))))

(!! (all-largest '((3 9) (4 (1 6)))))
(!! (shares '(1 2 5)))
(! (list-ref stairs 30))
