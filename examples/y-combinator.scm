;; Recursion with no procedure that names itself.
;;
;; This is Y as the lambda calculus has it. A strict Scheme never returns from
;; it, because it evaluates (self self) before it calls f. Here that operand waits.

(define (Y f)
  ((lambda (self) (f (self self)))
   (lambda (self) (f (self self)))))

(define digit-sum
  (Y (lambda (again)
       (lambda (n)
         (if (= n 0) 0 (+ (remainder n 10) (again (quotient n 10))))))))

;; A fixed point need not be a procedure.
(define powers-of-two
  (Y (lambda (powers) (cons 1 (scale-list powers 2)))))

(display (take 12 powers-of-two))
(newline)
(display "The digits of 2^100 add up to ")
(display (digit-sum (list-ref powers-of-two 100)))
(newline)
