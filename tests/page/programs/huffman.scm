(define (leaf letter count)
  (list 'leaf letter count))
(define (leaf? t) (eq? (car t) 'leaf))
(define (letters t)
  (if (leaf? t) (list (cadr t)) (caddr t)))
(define (count t)
  (if (leaf? t) (caddr t) (cadddr t)))
(define (join a b)
  (list a b
        (append (letters a) (letters b))
        (+ (count a) (count b))))

(define tree
  (join (leaf 'e 5)
        (join (leaf 't 2) (leaf 'x 1))))
tree
