;; Raising and handling.
;; runs: strict lazy
(guard (thing ((string? thing) 'text) ((number? thing) (* thing 2))) (raise 21))
;=> 42
(guard (thing ((memq 'b thing) => length) (else 'other)) (raise '(a b c)))
;=> 2
(guard (thing ((string? thing) 'text) (else (list 'other thing))) (raise #f))
;=> (other #f)
(guard (thing (#t 'caught)) (display "calm ") 'value)
;=> calm value
(guard (outer (#t (list 'outer outer))) (guard (inner ((string? inner) 'inner)) (raise 7)))
;=> (outer 7)
(guard (outer (#t outer)) (guard (inner (#t (raise (+ inner 1)))) (raise 1)))
;=> 2
(guard (thing (#t (display "handled ") thing))
  (dynamic-wind (lambda () (display "in ")) (lambda () (raise 'up)) (lambda () (display "out "))))
;=> in out handled up

;; Handlers
(with-exception-handler (lambda (n) (* n 10)) (lambda () (+ (raise-continuable 1) (raise-continuable 2))))
;=> 30
(with-exception-handler (lambda (thing) 'unused) (lambda () 'calm))
;=> calm
(call/cc (lambda (leave)
           (with-exception-handler (lambda (thing) (leave (list 'left thing)))
                                   (lambda () (+ 1 (raise 'up))))))
;=> (left up)

;; A handler runs with the outer handler installed, and with the raiser's parameters.
(with-exception-handler
 (lambda (n) (+ n 100))
 (lambda ()
   (with-exception-handler (lambda (n) (* 2 (raise-continuable (+ n 10))))
                           (lambda () (raise-continuable 1)))))
;=> 222
(define place (make-parameter 'outside))
(with-exception-handler (lambda (thing) (place))
                        (lambda () (parameterize ((place 'inside)) (raise-continuable 0))))
;=> inside

;; A guard that has no clause for a continuable raise passes it on.
(with-exception-handler (lambda (n) (+ n 1))
                        (lambda () (guard (thing ((string? thing) 0)) (* 2 (raise-continuable 4)))))
;=> 10

;; Returning from the handler of a plain raise is an error itself.
(guard (thing (#t 'refused))
  (with-exception-handler (lambda (thing) 0) (lambda () (+ 1 (raise 'up)))))
;=> refused

;; Error objects
(define (caught thunk) (guard (thing (#t thing)) (thunk)))
(define complaint (caught (lambda () (error "Out of range:" 12 "cm"))))
(write (list (error-object-message complaint) (error-object-irritants complaint)))
;=> ("Out of range:" (12 "cm"))
(error-object-irritants (caught (lambda () (error "Bare"))))
;=> ()
(list (error-object? complaint) (error-object? 'up) (read-error? complaint) (file-error? complaint))
;=> (#t #f #f #f)
(list (read-error? 'up) (file-error? 'up))
;=> (#f #f)
(read-error? (caught (lambda () (read (open-input-string "(never closed")))))
;=> #t
(file-error? (caught (lambda () (open-input-file "absent.txt"))))
;=> #t
(map (lambda (thunk) (error-object? (caught thunk)))
     (list (lambda () (car 1)) (lambda () (+ 'a 1)) (lambda () nowhere) (lambda () (1 2))))
;=> (#t #t #t #t)
(error "Nobody catches this")
;=> error: nobody catches this
