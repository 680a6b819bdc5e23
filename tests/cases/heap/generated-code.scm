;; Code that was made from fresh symbols and evaluated once takes no memory afterwards.
;; runs: lazy
;; peak-mb: 48
(do ((i 0 (+ i 1))) ((= i 150000))
  (let (((name strict) (gensym)))
    (eval `(let ((,name ,i)) ,name))))
(display "done")
(newline)
