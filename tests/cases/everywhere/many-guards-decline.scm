;; A raise that many guards decline takes time in step with their number, and comes back to its place.
;; runs: lazy strict
;; heavy
(define (nest n body)
  (if (= n 0) (body) (+ 1 (guard (e ((string? e) 0)) (nest (- n 1) body)))))
(guard (e ((symbol? e) e)) (nest 200000 (lambda () (raise 'far))))
;=> far
(with-exception-handler (lambda (e) 7) (lambda () (nest 200000 (lambda () (raise-continuable 'ask)))))
;=> 200007
(define (again n) (guard (e ((> e 0) (again (- e 1))) (else 'done)) (raise n)))
(again 500000)
;=> done
