;; Counts the words of standard input, and prints how many differ and the commonest.
(define counts (make-equal-hash-table))
(for-each (lambda (line)
            (for-each (lambda (word) (hash-table-update!/default counts word 1+ 0))
                      (string-split line)))
          (input-lines))
(define commonest
  (reduce (lambda (a b) (if (> (cdr a) (cdr b)) a b)) #f (hash-table->alist counts)))
(for-each (lambda (x) (display x) (newline))
          (list (hash-table-count counts) (car commonest) (cdr commonest)))
