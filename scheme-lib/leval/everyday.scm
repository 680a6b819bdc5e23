;;; Everyday procedures

;; (compose f ...): a procedure that applies the last f, then the one before it, and so on. Each f
;; but the last gets one argument, which is not computed until that f needs it.
(define (compose . procedures)
  (cond ((null? procedures) identity)
        ((null? (cdr procedures)) (car procedures))
        (else (%unpair (outer others procedures)
                (let (((inner strict) (apply compose others)))
                  (lambda arguments (outer (apply inner arguments))))))))

;; (string-index text wanted [start]): the index of the first character, from start on, that is
;; wanted, or #f. wanted is a character, or a procedure that tests one.
(define-strict (string-index text wanted . options)
  (%check 'string-index string? "a string" text)
  (%check 'string-index (lambda (x) (or (char? x) (procedure? x))) "a character or a test" wanted)
  (let (((start strict) (%optional 'string-index options 0)))
    (%check-count 'string-index start)
    (if (> start (string-length text)) (%fail 'string-index "index out of range:" start))
    (let walk (((index strict) start))
      (and (< index (string-length text))
           (let (((character strict) (string-ref text index)))
             (if (if (char? wanted) (char=? character wanted) (wanted character))
                 index
                 (walk (+ index 1))))))))
