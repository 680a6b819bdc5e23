;; A stream computes its head at once and its tail once, under every strategy.
;; runs: lazy by-name strict strict-pairs lazy+no-shortcuts strict+right-to-left lazy+force-sequences
(define (say x) (display x) (newline) x)
(define noisy (cons-stream (say 1) (cons-stream (say 2) stream-nil)))
;=> 1 ok
(stream-car (stream-cdr noisy))
;=> 2 2
(stream-first (stream-rest noisy))
;=> 2
(list (stream-pair? noisy) (stream-pair? '()) (stream-null? noisy) (empty-stream? the-empty-stream))
;=> (#t #f #f #t)
(stream-pair? (cons 1 2))
;=> #t
;=> [strict strict-pairs strict+right-to-left] #f
(define (from n) (cons-stream n (from (+ n 1))))
(define doubles (cons-stream 1 (stream-map + doubles doubles)))
(stream-ref doubles 50)
;=> 1125899906842624
(stream->list (stream-head (stream-map square (stream-filter odd? (from 1))) 3))
;=> (1 9 25)
(stream->list (stream-tail (from 0) 5) 2)
;=> (5 6)
(stream->list (stream 1 2) 5)
;=> (1 2)
(stream->list (stream-head (cons-stream 1 nowhere) 1))
;=> (1)
(stream->list (cons-stream 1 nowhere) 1)
;=> (1)
(stream->list (stream-append (stream 1) (stream) (list->stream '(2 3)) (from 7)) 5)
;=> (1 2 3 7 8)
(stream-for-each say (stream 'a 'b))
;=> a b
(stream-for-each (lambda (a b) (say (+ a b))) (stream 1 2) (from 10))
;=> 11 13
(list (force 5) (force (make-promise 6)) (force (make-promise (delay 7))))
;=> (5 6 7)
(define once (delay (say 'computed)))
(force once)
;=> computed computed
(force once)
;=> computed
(promise? (force (delay (delay 1))))
;=> #t
(define (chain n) (if (= n 0) (delay 'end) (delay-force (chain (- n 1)))))
(force (chain 100))
;=> end
;; A promise that forces itself keeps the answer that was ready first.
(define entered #f)
(define nested (delay (if entered 'inner (begin (set! entered #t) (force nested) 'outer))))
(force nested)
;=> inner
(stream-head (stream 'a 'b 'c) 2)
;=> (a b)
