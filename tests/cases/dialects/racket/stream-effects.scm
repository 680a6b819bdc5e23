#lang racket
;; runs: strict
;; Side effects show when Racket evaluates stream elements and promises.

(define (noisy x)
  (printf "<~a>" x)
  x)

(define (between lo hi)
  (if (> lo hi)
      empty-stream
      (stream-cons (noisy lo) (between (add1 lo) hi))))

(define s (between 1 6))
(displayln "made")
(stream-first s)
(stream-first s)
(stream-ref s 3)
(define tens (stream-map (lambda (x) (* 10 x)) s))
(displayln "mapped")
(stream-first (stream-rest tens))
(stream->list tens)
(stream-for-each display s)
(newline)

(define risky (stream-cons (/ 1 0) (stream-cons 'fine empty-stream)))
(stream-first (stream-rest risky))

(define p (delay (noisy 'promise)))
(promise? p)
(force p)
(force p)
(force 5)
