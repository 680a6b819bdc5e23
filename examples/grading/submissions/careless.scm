;; This one forgets the last digit, and takes any number.
(define (digit-sum n)
  (if (< n 10)
      0
      (+ (remainder n 10) (digit-sum (quotient n 10)))))
