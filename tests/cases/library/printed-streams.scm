;; runs: strict strict-pairs
;; A stream shows the elements that have been computed, and printing computes no more.
(define (from n) (cons-stream n (from (+ n 1))))
(define s (from 1))
s
;=> (1 . #<promise>)
(stream-ref s 2)
s
;=> (1 2 3 . #<promise>)
(display (list s (cons 0 s)))
;=> ((1 2 3 . #<promise>) (0 1 2 3 . #<promise>))
(define short (stream 1 2))
(length (stream->list short))
short
;=> (1 2)
(define ring (cons-stream 1 ring))
(stream-car (stream-cdr ring))
(write ring)
;=> #0=(1 . #0#)
(define other (cons 1 (delay 2)))
(force (cdr other))
other
;=> (1 . #<promise>)
