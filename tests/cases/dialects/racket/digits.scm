#lang racket
;; runs: strict
;; Digit puzzles use named let, multiple values and the for loops.

(define (digits n [base 10])
  (let loop ([n n] [acc empty])
    (define-values (q r) (quotient/remainder n base))
    (if (zero? q) (cons r acc) (loop q (cons r acc)))))

(define (undigits ds [base 10])
  (foldl (lambda (d acc) (+ d (* acc base))) 0 ds))

(define (palindrome? n) (equal? (digits n) (reverse (digits n))))

(define (hailstone n)
  (let loop ([n n] [steps 0] [peak n])
    (cond [(= n 1) (values steps peak)]
          [(even? n) (loop (/ n 2) (add1 steps) peak)]
          [else (let ([m (add1 (* 3 n))]) (loop m (add1 steps) (max m peak)))])))

(digits 90210)
(digits 37 2)
(undigits '(1 15) 16)
(hailstone 7)
(let-values ([(steps peak) (hailstone 27)])
  (printf "27 takes ~a steps and peaks at ~a~n" steps peak))
(call-with-values (lambda () (hailstone 6)) list)
(quotient/remainder -17 5)
(values)
(for/list ([n (in-range 10 30)] #:when (palindrome? (* n n))) n)
(for/sum ([d (digits (expt 3 40))]) d)
(for ([base '(2 8 16)])
  (displayln (number->string 255 base)))
(string->number "3/12")
(string->number "twelve")
