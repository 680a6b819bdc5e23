(define (add a b)
  (cons (+ (car a) (car b))
        (add (cdr a) (cdr b))))

(define fibs
  (cons 0 (cons 1 (add fibs (cdr fibs)))))

(list-ref fibs 3)
(list-ref fibs 4)
