;; What a continuation finds when it goes back into a letrec, and what a first pass may count on.
;; runs: strict strict+right-to-left
(define back #f)
(define (mark value) (call/cc (lambda (k) (set! back k) value)))

;; Variables with simple inits are assigned again too, before and after the one that is re-entered.
(letrec ((before 1) (round (mark 0)) (after (lambda () before)))
  (when (= round 0)
    (set! before 'stale)
    (set! after 'stale)
    (back 1))
  (list before round (after)))
;=> (1 1 1)

;; On a second pass no variable changes until the last init has returned.
(let ((peek #f))
  (let ((seen (call/cc (lambda (out)
                         (letrec ((a (mark 'old)) (b (if peek (out (peek)) 0)))
                           (set! peek (lambda () a))
                           (back 'new))))))
    seen))
;=> old

;; On the first pass an init may use, and change, the variables before it.
(letrec ((count 0) (next! (lambda () (set! count (+ count 1)) count)) (a (next!)) (b (+ a (next!))))
  (list count a b))
;=> (2 1 3)
(letrec ((early (+ late 1)) (late 1)) early)
;=> error: late
(define (spin n) (letrec ((m (- n 1))) (if (= m 0) 'done (spin m))))
(spin 1000)
;=> done
