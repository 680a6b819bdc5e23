(define (totals rates sum dt)
  (cons sum
        (totals (cdr rates)
                (+ sum (* dt (car rates)))
                dt)))

(define (solve f y0 dt)
  (define y (totals dy y0 dt))
  (define dy (map f y))
  y)

(define growth (solve (lambda (v) v) 1 0.5))
(list-ref growth 2)
