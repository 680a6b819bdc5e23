;; Code that was compiled for one long evaluation does not take for granted what the next one changes.
;; runs: lazy by-name
;; heavy
(define rate 1)
(define (reset!) (set! rate 1))
(define (scaled (n strict)) (cons (* rate n) (scaled (+ n 1))))
(define (far) (! (list-tail (scaled 0) 300000)))
(pair? (far))
;=> #t
(let (((items strict) (far))) (set! rate 3) (car items))
;=> 900000
