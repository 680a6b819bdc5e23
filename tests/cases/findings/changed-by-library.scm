;; A waiting operand sees a pair that a library procedure has changed.
;; runs: lazy by-name
(define items '(1 2))
(define first-item (identity (car items)))
(define after-last (identity (cdr (cdr items))))
(list-set! items 0 'changed)
(append! items '(added))
(write-line (list first-item after-last))
