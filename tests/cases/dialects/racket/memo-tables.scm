#lang racket
;; runs: strict
;; Mutable and immutable hash tables memoize a recursion and count words.

(define calls 0)
(define table (make-hash))

(define (paths r c)
  (set! calls (add1 calls))
  (define key (cons r c))
  (cond [(or (zero? r) (zero? c)) 1]
        [(hash-has-key? table key) (hash-ref table key)]
        [else (let ([n (+ (paths (sub1 r) c) (paths r (sub1 c)))])
                (hash-set! table key n)
                n)]))

(paths 8 8)
calls
(hash-count table)
(hash-ref table '(2 . 2))
(hash-ref table 'absent #f)
(hash-ref table 'absent (lambda () "computed default"))

(define tally (make-hash))
(for ([w (string-split "row row row your boat your way")])
  (hash-update! tally w add1 0))
(sort (hash->list tally) string<? #:key car)
(hash-remove! tally "way")
(sort (hash-keys tally) string<?)
(hash-ref! tally "oar" 2)

(define prices (hash 'tea 3))
(define dearer (hash-set prices 'tea 4))
prices
dearer
(hash)
(make-hash '((k . (1 2))))
(displayln prices)
(with-handlers ([exn:fail? (lambda (e) 'no-such-key)]) (hash-ref prices 'jam))
