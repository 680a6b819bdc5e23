;; The primes, by a sieve that feeds on its own output.
;;
;; The composites are the multiples of the primes, and the primes are the
;; numbers that are not composite. The circle is harmless: the multiples of p
;; start at p squared, so each list needs only a part of the other that is known.

;; The numbers in either of two ascending infinite lists.
(define (union xs ys)
  (cond ((< (car xs) (car ys)) (cons (car xs) (union (cdr xs) ys)))
        ((> (car xs) (car ys)) (cons (car ys) (union xs (cdr ys))))
        (else (union (cdr xs) ys))))

;; The numbers from n on that are missing from an ascending infinite list.
(define (gaps n items)
  (if (< n (car items))
      (cons n (gaps (+ n 1) items))
      (gaps (+ n 1) (cdr items))))

;; Gives p squared before it looks at `later`, which keeps the fold productive.
(define (add-multiples p later)
  (cons (* p p)
        (union (scale-list (integers-from (+ p 1)) p) later)))

(define sieved (cons 2 (gaps 3 (fold-right add-multiples '() sieved))))

(display (take 15 sieved))
(newline)
(display "The 1000th prime is ")
(display (list-ref sieved 999))
(newline)

;; heavy
