;; Working a total out early must show nothing: no error, no output, no endless loop, no stale value.
;; runs: lazy no-shortcuts
;; heavy
(define (ignoring term n total) (if (= n 0) (list 'done total) (ignoring term (- n 1) (+ total (term n)))))
(define (forever) (forever))
(car (ignoring (lambda (n) (/ 1 (- n 150000))) 300000 0.0))
;=> done
(car (ignoring (lambda (n) (if (= n 150000) (display "seen")) n) 300000 0))
;=> done
(car (ignoring (lambda (n) (if (= n 150000) (forever) n)) 300000 0))
;=> done
(car (ignoring (lambda (n) (expt 7 (expt n 2))) 300000 0))
;=> done
(define cell (vector 1))
(let ((result (ignoring (lambda (n) (vector-ref cell 0)) 300000 0)))
  (! result)
  (vector-set! cell 0 2)
  (cadr result))
;=> 600000
