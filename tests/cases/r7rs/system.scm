;; The libraries (scheme process-context) and (scheme time).
;; runs: strict lazy
(let ((words (command-line))) (and (list? words) (pair? words) (string? (car words))))
;=> #t
(get-environment-variable "LEVAL_NO_SUCH_VARIABLE")
;=> #f
(string? (get-environment-variable "PATH"))
;=> #t
(equal? (cdr (assoc "PATH" (get-environment-variables) string-ci=?)) (get-environment-variable "PATH"))
;=> #t
(let ((now (current-second))) (and (inexact? now) (> now 1.6e9)))
;=> #t
(let ((rate (jiffies-per-second))) (and (exact-integer? rate) (positive? rate)))
;=> #t
(define before (current-jiffy))
(and (exact-integer? before) (<= before (current-jiffy)))
;=> #t
