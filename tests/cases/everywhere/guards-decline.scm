;; A guard tries its clauses outside its body, and raises what they decline from inside it.
;; runs: lazy by-name strict
(define depth (make-parameter 0))
(define (say x) (display x) (display " ") #f)
(define (wind name body)
  (dynamic-wind (lambda () (say (list 'in name))) body (lambda () (say (list 'out name)))))
(define (declining n body)
  (if (= n 0)
      (body)
      (parameterize ((depth n)) (guard (e ((say (depth)) 0)) (declining (- n 1) body)))))
(with-exception-handler
 (lambda (e) (say (list 'at (depth))) 10)
 (lambda () (declining 3 (lambda () (parameterize ((depth 'raise)) (+ 1 (raise-continuable 'x)))))))
;=> 1 2 3 (at raise) 11
(guard (e (#t e)) (declining 2 (lambda () (wind 'a (lambda () (raise 'x))))))
;=> (in a) (out a) 1 (in a) (out a) 2 (in a) (out a) x
(guard (e (#t e)) (declining 1 (lambda () (wind 'b (lambda () (declining 2 (lambda () (raise 'x))))))))
;=> (in b) 1 2 (out b) 1 (in b) (out b) x
(with-exception-handler (lambda (e) 0) (lambda () (guard (e ((string? e) 1)) (raise 'x))))
;=> error: handler returned
(guard (e ((string? e) 1)) (guard (e ((number? e) 2)) (car 5)))
;=> error: not a pair
(guard (e (#t (list 'outer e))) (guard (e ((raise 'from-test) 1)) (raise 'first)))
;=> (outer from-test)
(guard (e (#t e))
  (with-exception-handler (lambda (e) (guard (e ((string? e) 0)) (raise (list e))))
                          (lambda () (raise 'inner))))
;=> (inner)
