;; A filter that picks the errors out of a log, as its lines are typed or piped in.
;; At a shell: leval examples/log-filter.scm < examples/log-filter.in
;;
;; Standard input is a lazy list of lines, so list procedures make a pipeline
;; that answers line by line and reads no further than it must. It works as
;; well behind `tail -f`.

;; A line is "TIME LEVEL MESSAGE...".
(define (parse line) (string-split line #\space))
(define (entry-time entry) (car entry))
(define (entry-message entry) (string-join (cddr entry) " "))

(define (running? line) (not (string-contains line "shutting down")))
(define (error-line? line) (string-contains line " ERROR "))

(define (report number entry)
  (for-each display (list number ". at " (entry-time entry) ": " (entry-message entry)))
  (newline))

(for-each report
          integers
          (map parse (filter error-line? (take-while running? (input-lines)))))
