(define (close! items end)
  (if (null? (cdr end))
      (set-cdr! end items)
      (close! items (cdr end))))

(define days (list 'fri 'sat 'sun))
(close! days days)
(define later (cddr days))
(cadr later)
