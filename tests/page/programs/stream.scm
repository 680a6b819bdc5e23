(define (from n)
  (cons-stream n (from (+ n 1))))

(define numbers (from 1))
(stream-ref numbers 3)
(define answer (delay (* 6 7)))
(force answer)
numbers
