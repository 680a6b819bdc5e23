(define waiting (list (* 6 3)))
(define * +)
