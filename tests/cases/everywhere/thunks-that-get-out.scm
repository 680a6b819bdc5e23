;; However a thunk gets out of a long form, it sees what a later input changes. Under the stress
;; collector these loops are long enough to be optimised.
;; runs: lazy by-name
(define rate 1)
(define (scaled (items strict))
  (if (null? items) '() (cons (* rate (car items)) (scaled (cdr items)))))
(define (far) (! (list-tail (scaled (iota 200)) 100)))
(define (later kept) (set! rate 3) (let (((first strict) (car kept))) (set! rate 1) first))
(define kept #f)
(set! kept (far))
(later kept)
;=> 300
(define older (list (far)))
(pair? (car older))
(later (car older))
;=> 300
(define box (vector #f))
(vector-set! box 0 (far))
(later (vector-ref box 0))
;=> 300
(put 'far 'list (far))
(later (get 'far 'list))
;=> 300
(define promise (delay (far)))
(pair? (force promise))
(later (force promise))
;=> 300
(define keep (let ((held #f)) (lambda ((new strict)) (if new (set! held new)) held)))
(pair? (keep (far)))
(later (keep #f))
;=> 300
(define (leak-definition)
  (set! kept (lambda () inner))
  (define inner (far))
  0)
(leak-definition)
(later (kept))
;=> 300
(define setting (make-parameter #f))
(define from-parameter (delay (setting)))
(parameterize ((setting (far))) (pair? (force from-parameter)))
(later (force from-parameter))
;=> 300
(define from-handler (delay (raise-continuable 'ask)))
(with-exception-handler (lambda (question) (far)) (lambda () (pair? (force from-handler))))
(later (force from-handler))
;=> 300
(guard (raised (#t (set! kept raised))) (+ 1 (raise (far))))
(later kept)
;=> 300
(define escape #f)
(set! kept (call/cc (lambda (k) (set! escape k) #f)))
(+ 1 (escape (far)))
(later kept)
;=> 300
(let (((items strict) (far))) (set! rate 3) (car items))
;=> 300
