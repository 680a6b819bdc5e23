;; Ordinary Scheme gives the same answers under both strategies.
;; runs: strict lazy
;; heavy
(define-syntax swap! (syntax-rules () ((_ a b) (let ((tmp a)) (if tmp #t #t) (set! a b) (set! b tmp)))))
(define tmp 1)
(define other 2)
(begin (swap! tmp other) (- tmp other))
;=> 1
(define-syntax rows (syntax-rules () ((_ (name value ...) ...) '((name ...) (value ... end) ...))))
(rows (a 1 2) (b))
;=> ((a b) (1 2 end) (end))
(let ((if list)) (cond (#f 1) (else 2)))
;=> 2
`(1 ,(+ 1 1) ,@(map abs '(-3 -4)) . 5)
;=> (1 2 3 4 . 5)
(case (* 2 3) ((2 3 5 7) 'prime) ((4 6 8) 'composite) (else 'other))
;=> composite
(define-record-type point (make-point x y) point? (x point-x) (y point-y set-point-y!))
(let ((p (make-point 1 2))) (set-point-y! p 9) (+ (point-x p) (point-y p)))
;=> 10
(call-with-values (lambda () (values 1 2)) +)
;=> 3
(+ 1 (call/cc (lambda (k) (+ 10 (k 5)))))
;=> 6
(guard (e ((symbol? e) (list 'caught e))) (+ 1 (raise 'oops)))
;=> (caught oops)
(guard (e ((error-object? e) (error-object-irritants e))) (error "bad" 1 2))
;=> (1 2)
(dynamic-wind (lambda () (display "in ")) (lambda () (display "body ") 1) (lambda () (display "out ")))
;=> in body out 1
(define depth (make-parameter 0))
(parameterize ((depth 5)) (+ (depth) 1))
;=> 6
(vector-map + #(1 2) #(10 20))
;=> #(11 22)
(string-append (symbol->string 'lam) (string #\b #\d #\a) (number->string 255 16))
;=> lambdaff
(string-length "λx→y")
;=> 4
(list (exact->inexact 1/3) (exact 2.5) (round 2.5) (modulo -7 2) (remainder -7 2) (sqrt 16) (expt 2 -2))
;=> (0.3333333333333333 5/2 2.0 1 -1 4 1/4)
(let ((port (open-output-string))) (write '("a\n" #\space b) port) (get-output-string port))
;=> ("a\n" #\space b)
(map + '(1 2 3) '(10 20 30))
;=> (11 22 33)
(define (from n) (cons-stream n (from (+ n 1))))
(stream-car (stream-cdr (stream-cdr (from 1))))
;=> 3
(define (countdown n) (if (= n 0) (delay 'liftoff) (delay-force (countdown (- n 1)))))
(force (countdown 100000))
;=> liftoff
(let ((cell (list 1 2))) (set-car! (cdr cell) 'two) cell)
;=> (1 two)
