;; runs: lazy strict by-name
;; Small expressions and simple changes need no frame. They give what the full rules give.
(define (kinds c) (list (char-alphabetic? c) (char-numeric? c) (char-whitespace? c) (char<? c #\a)))
(display (map kinds (list #\λ #\7 #\x663 #\tab)))
;=> ((#t #f #f #f) (#f #t #f #t) (#f #t #f #f) (#f #f #t #t))
(display (car (kinds "a")))
;=> error: character
(define (order a b) (list (string<? a b) (string=? a b) (string<? b a)))
(display (list (order "ab" "abc") (order "" "") (order "é" "z")))
;=> ((#t #f #f) (#f #t #f) (#f #f #t))
(display (order (make-string 300 #\b) (string-append (make-string 299 #\b) "c")))
;=> (#t #f #f)
(define (curves x) (list (sin x) (cos x) (exp x)))
(display (list (curves 0) (map (lambda (y) (exact (round (* 1000 y)))) (curves 0.5))))
;=> ((0 1 1) (479 878 1649))
;; A float may outgrow its compact form, or stop being a number.
(define (product a b) (* a b))
(define (ratio a b) (/ a b))
(display (list (= (product 4294967296.0 1099511627776.0) (expt 2 72)) (ratio -1.0 +inf.0)))
;=> (#t -0.0)
(display (eqv? (product 0.0 +inf.0) (ratio +inf.0 -inf.0)))
;=> #t
(define (same x) (display "") x)
(display (list (+ (same 1) 2 3 4) (+ (same 1/2) 1 2) (* (same 1.5) 2 3) (* (same 1152921504606846975) 4 4)))
;=> (10 7/2 9.0 18446744073709551600)
;; A change that depends on a test is made once, or not at all.
(define counts (make-vector 2 0))
(define others 0)
(define (count! n)
  (if (< n 2) (vector-set! counts n (+ (vector-ref counts n) 1)) (set! others (+ others 1)))
  (if (= n 1) (set! others (+ others 10)))
  (if (> n 0) (set! others (+ others 0)) (display "zero "))
  n)
(for-each count! '(0 1 1 5))
;=> zero
(display (list counts others))
;=> (#(1 2) 21)
(count! -1)
;=> error: vector-ref
(define (store! items at) (vector-set! items at 'x))
(store! counts 2)
;=> error: vector-set!
(define-record-type box (make-box item) box? (item item set-item!))
(define one (make-box 1))
(set-item! one 2)
(display (list (item one) (eq? (make-box 1) (make-box 1))))
;=> (2 #f)
(set-item! counts 3)
;=> error: set-item!
