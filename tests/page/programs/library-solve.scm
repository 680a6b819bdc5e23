(define growth (solve (lambda (v) v) 1 0.5))
(list-ref growth 3)
