#lang racket
;; runs: strict
;; A queue and a ring are built from mutable pairs and printed by their parts.

(define (make-line) (mcons null null))
(define (line-empty? q) (null? (mcar q)))

(define (join! q who)
  (let ([cell (mcons who null)])
    (if (line-empty? q) (set-mcar! q cell) (set-mcdr! (mcdr q) cell))
    (set-mcdr! q cell)))

(define (serve! q)
  (when (line-empty? q) (error 'serve! "nobody is waiting"))
  (begin0 (mcar (mcar q))
          (set-mcar! q (mcdr (mcar q)))))

(define (line->list q)
  (let loop ([cell (mcar q)])
    (if (mpair? cell) (cons (mcar cell) (loop (mcdr cell))) '())))

(define (last-standing n k)
  (define q (make-line))
  (for ([i (in-range 1 (add1 n))]) (join! q i))
  (set-mcdr! (mcdr q) (mcar q))
  (let loop ([before (mcdr q)] [count 1])
    (cond [(eq? before (mcdr before)) (mcar before)]
          [(= count k)
           (printf "~a " (mcar (mcdr before)))
           (set-mcdr! before (mcdr (mcdr before)))
           (loop before 1)]
          [else (loop (mcdr before) (add1 count))])))

(define shop (make-line))
(join! shop 'ann)
(join! shop "Bo")
(line->list shop)
(serve! shop)
(serve! shop)
(line-empty? shop)
(with-handlers ([exn? exn-message]) (serve! shop))
(last-standing 7 3)
