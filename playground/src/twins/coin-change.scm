;; The ways to pay 4 with coins of 1 and 2.
(list-ref (ways-to-pay '(1 2)) 4)

;; The fewest coins of 3 and 1 for 4.
(list-ref (best-payments '(3 1)) 4)
