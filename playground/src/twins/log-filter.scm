;; These lines stand in for the input. Nothing looks at the last one.
(define lines
  '("09:00 INFO starting"
    "09:02 ERROR worker 3 timed out"
    "09:20 INFO shutting down"
    "09:21 ERROR too late"))

(for-each report
          integers
          (map parse (filter error-line? (take-while running? lines))))
