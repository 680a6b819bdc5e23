#lang racket
;; runs: strict
;; Vectors and boxes hold the state of a sieve, a sort and a counter.

(define (primes-below n)
  (define marks (make-vector n #t))
  (for ([i (in-range 2 n)] #:when (vector-ref marks i))
    (for ([j (in-range (* i i) n i)]) (vector-set! marks j #f)))
  (for/list ([i (in-range 2 n)] #:when (vector-ref marks i)) i))

(define swaps (box 0))
(define (swap! v i j)
  (set-box! swaps (add1 (unbox swaps)))
  (let {[held (vector-ref v i)]}
    (vector-set! v i (vector-ref v j))
    (vector-set! v j held)))

(define (bubble! v)
  (do ([end (sub1 (vector-length v)) (sub1 end)]) ((<= end 0) v)
    (for ([i end])
      (when (> (vector-ref v i) (vector-ref v (add1 i))) (swap! v i (add1 i))))))

(primes-below 50)
(bubble! (vector 5 1/2 4.5 -1 3))
swaps
(box '(a "b"))
(list (box 1) (vector))
(displayln (box "inside"))
(equal? (box 2) (box 2))
(build-vector 3 (lambda (r) (build-vector 3 (lambda (c) (if (= r c) 1 0)))))
(vector-map add1 #(1 2 3))
(for/vector ([c "abc"]) c)
(vector->list (vector-append #(a) #(b c)))
(for/list ([x (in-vector #(2 4))]) (/ x 8))
