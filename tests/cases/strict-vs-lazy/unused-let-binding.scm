;; `let` is an application, so a binding waits like any operand. Here only one path needs it.
;; runs: lazy by-name strict
(define (share total people)
  (let ((each (/ total people)))
    (if (= people 0) 'nobody each)))
(share 12 4)
;=> 3
(share 12 0)
;=> nobody
;=> [strict] error: division by zero
