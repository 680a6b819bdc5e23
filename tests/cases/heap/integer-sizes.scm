;; runs: lazy strict by-name
;; An integer has one of three forms, by its size. No program can tell which.
(define (all? test items) (or (null? items) (and (test (car items)) (all? test (cdr items)))))
(define (around n) (list (- n 1) n (+ n 1) (- 1 n) (- n) (- -1 n)))
(define edges (append-map (lambda (bits) (around (expt 2 bits))) '(60 63 64 128 511 512 513)))
(define (reread n) (string->number (number->string n)))

;; However a number was made, it is the same number.
(define (same? a b) (and (eqv? a b) (equal? a b) (= a b)))
(all? (lambda (n) (same? n (reread n))) edges)
;=> #t
(all? (lambda (n) (same? n (- (+ n 1) 1))) edges)
;=> #t
(all? (lambda (n) (same? n (quotient (* n -7) -7))) edges)
;=> #t
(all? (lambda (n) (same? n (/ (* n n) n))) edges)
;=> #t
(all? (lambda (n) (same? 0 (- n (reread n)))) edges)
;=> #t
(all? (lambda (n) (and (< (- n 1) n) (> (+ n 1) n) (not (eqv? n (- n))))) edges)
;=> #t
(all? (lambda (n) (and (exact-integer? n) (not (eqv? n (inexact n))))) edges)
;=> #t

(define (product a b) (* a b))
(product 1073741824 1073741824)
;=> 1152921504606846976
(product -1073741824 1073741824)
;=> -1152921504606846976
(product 1152921504606846975 -1152921504606846976)
;=> -1329227995784915871750885555673497600
(define (factorial n) (if (= n 0) 1 (* n (factorial (- n 1)))))
(define big (factorial 30))
big
;=> 265252859812191058636308480000000
(define (divisions a b) (display (list (quotient a b) (remainder a b) (modulo a b))))
(divisions big 37)
;=> (7168996211140298882062391351351 13 13)
(divisions (- big) 37)
;=> (-7168996211140298882062391351351 -13 24)
(divisions big -37)
;=> (-7168996211140298882062391351351 13 -24)
(divisions -1152921504606846976 -1)
;=> (1152921504606846976 0 0)
(guard (error (#t 'refused)) (display (quotient big 0)))
;=> refused
(case (factorial 25) ((15511210043330985984000000) 'found) (else 'missed))
;=> found

;; They keep their digits while the collector moves them.
(define table (make-equal-hash-table))
(for-each (lambda (n) (hash-table-set! table n (number->string n))) edges)
(define (churn n) (if (> n 0) (begin (string-length (number->string (* big n))) (churn (- n 1)))))
(churn 200)
(all? (lambda (n) (equal? (hash-table-ref/default table (reread n) #f) (number->string n))) edges)
;=> #t
