;; A driver loop in the shape of SICP 4.1.4, for a language of sums and products.
(define (toy-eval exp)
  (cond ((number? exp) exp)
        ((eq? (car exp) '+) (apply + (map toy-eval (cdr exp))))
        (else (apply * (map toy-eval (cdr exp))))))

(define (driver-loop)
  (newline)
  (display ";;; Toy input:")
  (newline)
  (let ((output (toy-eval (read))))
    (if output (display ";;; Toy value:"))
    (newline)
    (display output))
  (driver-loop))

(driver-loop)
