;; Continuations, handlers and parameters where operands are delayed.
;; runs: lazy by-name strict-pairs
(define (same x) x)

;; A control form forces its body's result before it leaves.
(guard (problem (#t 'caught)) (same (/ 1 0)))
;=> caught
(define level (make-parameter 1))
(parameterize ((level 5)) (same (level)))
;=> 5
(dynamic-wind void (lambda () (same (display "body "))) (lambda () (display "after")))
;=> body after
(call/cc (lambda (leave) (same (leave 'early))))
;=> early

;; It does not force what is inside that result.
(car (parameterize ((level 5)) (list (level))))
;=> 1
;=> [strict-pairs] 5

;; A thunk runs under the handlers of whoever forces it.
(define asked (same (+ 1 (raise-continuable 'number))))
(with-exception-handler (lambda (request) 10) (lambda () asked))
;=> 11

;; A forcing that fails leaves its extents, and enters them again the next time.
(define wound
  (same (dynamic-wind (lambda () (display "in ")) (lambda () (+ 1 later)) newline)))
(guard (problem (#t 'failed)) wound)
;=> in failed
(define later 1)
wound
;=> in 2

;; A generator goes back into for-each, from one input to the next.
(define (generator items)
  (define return #f)
  (define (resume ignored)
    (for-each (lambda (item) (call/cc (lambda (k) (set! resume k) (return item)))) items)
    (return 'done))
  (lambda () (call/cc (lambda (k) (set! return k) (resume #f)))))
(define next (generator '(a b)))
(next)
;=> a
(next)
;=> b
(next)
;=> done
