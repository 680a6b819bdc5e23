;; runs: lazy
;; peak-mb: 100
;; A dead list that has lived long enough to be old still leads to every later element. The digits of
;; those elements must count towards the collection that finds it dead.
(define (from n) (cons n (from (+ n 1))))
(define (walk (items strict) left)
  (cond ((= left 0) (remainder (car items) 1000))
        ((positive? (car items)) (walk (cdr items) (- left 1)))))
(define (churn left) (if (> left 0) (begin (make-vector 10 0) (churn (- left 1)))))
(define (after-a-while depth (items strict))
  (if (= depth 0) (begin (churn 100000) items) (! (after-a-while (- depth 1) items))))
(display (walk (after-a-while 20000 (from (expt 10 60000))) 30000))
(newline)
