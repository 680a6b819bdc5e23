;; Streams built with cons-stream give the same answers under both strategies.
;; runs: strict lazy

(define (zip-streams f s t)
  (cons-stream (f (stream-car s) (stream-car t))
               (zip-streams f (stream-cdr s) (stream-cdr t))))

(define (orbit f x) (cons-stream x (orbit f (f x))))

(define (prefix s n)
  (if (or (= n 0) (stream-null? s))
      '()
      (cons (stream-car s) (prefix (stream-cdr s) (- n 1)))))

(define (show value) (display value) (newline))

(define naturals (orbit (lambda (n) (+ n 1)) 1))
(define triangles (cons-stream 0 (zip-streams + triangles naturals)))
(define pell
  (cons-stream 0 (cons-stream 1 (zip-streams (lambda (a b) (+ a b b)) pell (stream-cdr pell)))))

(show (prefix triangles 10))
(show (prefix pell 10))
(show (stream-ref pell 60))
(show (prefix (stream-filter odd? (stream-map (lambda (n) (* n n)) naturals)) 5))

;; Every positive fraction, once each.
(define fractions (orbit (lambda (q) (/ 1 (- (+ (* 2 (floor q)) 1) q))) 1))
(show (prefix fractions 12))

;; A finite stream ends with the empty stream.
(define (hailstones n)
  (cons-stream n (cond ((= n 1) the-empty-stream)
                       ((even? n) (hailstones (/ n 2)))
                       (else (hailstones (+ (* 3 n) 1))))))
(show (stream->list (hailstones 6)))

;; The head is evaluated at once, and the tail once only.
(define (loud n) (display "<") (display n) (display ">") n)
(define pair-of-two (cons-stream (loud 1) (cons-stream (loud 2) the-empty-stream)))
(newline)
(stream-for-each show pair-of-two)
(stream-for-each show pair-of-two)
