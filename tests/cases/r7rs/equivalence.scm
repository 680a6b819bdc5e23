;; Equivalence predicates, booleans and symbols.
;; runs: strict lazy
(list (eq? 'moon 'moon) (eq? 'moon 'sun) (eq? '() '()) (eq? car car))
;=> (#t #f #t #t)
(let ((cell (list 1))) (list (eq? cell cell) (eq? cell (list 1))))
;=> (#t #f)
(list (eqv? 7 7) (eqv? 7 7.0) (eqv? 2/3 4/6) (eqv? 0.0 -0.0) (eqv? #\q #\q))
;=> (#t #f #t #f #t)
(eqv? (expt 10 30) (expt 1000 10))
;=> #t
(eqv? (vector 1) (vector 1))
;=> #f
(equal? '(1 #(2 "three" (#\4))) (list 1 (vector 2 (string-copy "three") (list #\4))))
;=> #t
(list (equal? 1 1.0) (equal? '(1 2) '(1 2 3)) (equal? #(1) #(1 2)) (equal? "a" "A"))
;=> (#f #f #f #f)
(list (equal? #u8(1 2) (bytevector 1 2)) (equal? #u8(1 2) #u8(1 3)))
;=> (#t #f)

;; Booleans
(list #true #false (not #f) (not 0) (not '()) (not ""))
;=> (#t #f #t #f #f #f)
(map boolean? '(#t #f 0 ()))
;=> (#t #t #f #f)
(list (boolean=? #f #f) (boolean=? #t #f) (boolean=? #t #t #t) (boolean=? #t #t #f))
;=> (#t #f #t #f)

;; Symbols
(map symbol? '(moon "moon" () #f))
;=> (#t #f #f #f)
(list (symbol=? 'a 'a) (symbol=? 'a 'A) (symbol=? 'a 'a 'a) (symbol=? 'a 'a 'b))
;=> (#t #f #t #f)
(write (symbol->string 'MixedCase))
;=> "MixedCase"
(eq? (string->symbol "moon") 'moon)
;=> #t
(write (string->symbol "two words"))
;=> |two words|
