(define (digit-sum n)
  (cond ((< n 0) (error "digit-sum: negative number" n))
        ((< n 10) n)
        (else (+ (remainder n 10) (digit-sum (quotient n 10))))))
