;; Higher-order procedures, continuations and dynamic-wind.
;; runs: strict lazy
(map procedure? (list car (lambda () 1) 'car '(lambda () 1) (make-parameter 1)))
;=> (#t #t #f #f #t)
(list (apply max '(3 9 4)) (apply list 1 2 '(3)) (apply + '()) (apply apply (list - '(5))))
;=> (9 (1 2 3) 0 -5)
(guard (problem (#t 'refused)) (apply + 1 2))
;=> refused
(list (map - '()) (map - '(1 2)) (map list '(1 2 3) '(a b) '(x y z)))
;=> (() (-1 -2) ((1 a x) (2 b y)))
(begin (for-each display '(1 2 3)) 'end)
;=> 123 end
(begin (for-each (lambda (a b) (display (* a b))) '(1 2 3) '(4 4)) 'end)
;=> 48 end

;; Escapes
(call-with-current-continuation procedure?)
;=> #t
(* 2 (call-with-current-continuation (lambda (leave) 21)))
;=> 42
(call/cc (lambda (leave) (for-each (lambda (n) (when (> n 5) (leave n))) '(2 7 9)) 'none))
;=> 7
(call-with-values (lambda () (call/cc (lambda (leave) (leave 1 2)))) list)
;=> (1 2)

;; Re-entry
(define again #f)
(define visits 0)
(begin (display (call/cc (lambda (k) (set! again k) 'first)))
       (set! visits (+ visits 1))
       (if (< visits 3) (again visits) 'end))
;=> first12 end
(define (make-generator items)
  (define return #f)
  (define (resume ignored)
    (for-each (lambda (item) (call/cc (lambda (k) (set! resume k) (return item)))) items)
    (return 'spent))
  (lambda () (call/cc (lambda (k) (set! return k) (resume #f)))))
(define next (make-generator '(red green)))
(vector (next) (next) (next))
;=> #(red green spent)

;; dynamic-wind
(define (within name thunk)
  (dynamic-wind (lambda () (display name) (display "+ "))
                thunk
                (lambda () (display name) (display "- "))))
(within 'a (lambda () (within 'b (lambda () 'value))))
;=> a+ b+ b- a- value
(call/cc (lambda (leave) (within 'a (lambda () (within 'b (lambda () (leave 'out)))))))
;=> a+ b+ b- a- out
(call-with-values (lambda () (within 'a (lambda () (values 1 2)))) +)
;=> a+ a- 3
(begin (set! visits 0)
       (within 'a (lambda () (within 'b (lambda () (call/cc (lambda (k) (set! again k)))))))
       (set! visits (+ visits 1))
       (if (< visits 2) (again #f) 'end))
;=> a+ b+ b- a- a+ b+ b- a- end

;; A jump between siblings leaves their common parent alone.
(within 'a (lambda ()
             (set! visits 0)
             (within 'b (lambda () (call/cc (lambda (k) (set! again k)))))
             (set! visits (+ visits 1))
             (if (< visits 2) (within 'c (lambda () (again #f))) 'end)))
;=> a+ b+ b- c+ c- b+ b- a- end

;; Re-entry restores parameters.
(define place (make-parameter 'outside))
(begin (set! visits 0)
       (parameterize ((place 'inside))
         (call/cc (lambda (k) (set! again k)))
         (display (place))
         (newline))
       (set! visits (+ visits 1))
       (if (< visits 2) (again #f) (place)))
;=> inside inside outside
