;; Hamming numbers: those with no prime factor above 5, in order.
;;
;; Multiplying one of them by p gives another, so the list is defined by a scaled
;; copy of itself. Adding one factor at a time makes each number exactly once.

(define (merge-ascending xs ys)
  (cond ((null? xs) ys)
        ((< (car xs) (car ys)) (cons (car xs) (merge-ascending (cdr xs) ys)))
        (else (cons (car ys) (merge-ascending xs (cdr ys))))))

;; Extends a list of products, 1 left out, to those that may have the factor p.
(define (with-factor p products)
  (define extended (merge-ascending products (scale-list (cons 1 extended) p)))
  extended)

(define (smooth-numbers factors)
  (cons 1 (fold-right with-factor '() factors)))

(define hamming (smooth-numbers '(2 3 5)))

(display (take 20 hamming))
(newline)
(display "The 1500th is ")
(display (list-ref hamming 1499))
(newline)
(display "With 3 and 7 instead: ")
(display (take 10 (smooth-numbers '(3 7))))
(newline)
