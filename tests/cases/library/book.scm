;; What the book takes for granted, with evaluation and errors.
;; runs: lazy by-name strict strict-pairs
(list true false nil (identity 1) (average 1 2) (average 1 2 6))
;=> (#t #f () 1 3/2 3)
(eq? (void 1 2) (for-each inc '()))
;=> #t
(put 'add '(number number) +)
(list ((get 'add '(number number)) 1 2) (get 'add '(number text)))
;=> (3 #f)
(put-coercion 'small 'big inc)
(list ((get-coercion 'small 'big) 1) (get-coercion 'big 'small) (get 'small 'big))
;=> (2 #f #f)
(parallel-execute (lambda () (display "a ")) (lambda () (display "b")))
;=> a b
(assert (= 1 1))
(assert (= 1 2))
;=> error: assertion failed
(assert #f "sum" 3)
;=> error: assertion failed
(call-with-values (lambda () (values 1 2)) list)
;=> (1 2)
(call-with-values (lambda () 1) list)
;=> (1)
((make-parameter 1 inc))
;=> 2
(define here 7)
(list (eval 'here) (eval 'here system-global-environment) (eval 'here (interaction-environment)))
;=> (7 7 7)
(eval (list '+ 1 (+ 1 1)) (scheme-report-environment 5))
;=> 3
(eval '(if #f 1 2) (null-environment 5))
;=> 2
(eval '(* 2 3) (environment '(scheme base)))
;=> 6
(eval 'here (environment '(scheme base)))
;=> error: unbound variable
