;; Many running thunks that all hold the head of a list still let it go.
;; runs: lazy
;; peak-mb: 64
(define (nest n items) (if (= n 0) (list-ref items 4000000) (+ 0 (identity (nest (- n 1) items)))))
(display (nest 2000 (integers-from 0)))
(newline)
