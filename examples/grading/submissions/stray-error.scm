;; This one is right, but tries itself out too early.
(digit-sum 12)

(define (digit-sum n)
  (cond ((< n 0) (error "digit-sum: negative number" n))
        ((< n 10) n)
        (else (+ (remainder n 10) (digit-sum (quotient n 10))))))
