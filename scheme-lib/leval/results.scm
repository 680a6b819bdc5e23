;;; Tables of results

;; A vector of count elements, of which the one at index i is (f i). Each is computed when it is
;; first read, so f may read the vector itself.
(define (lazy-vector (count strict) (f strict))
  (%check-count 'lazy-vector count)
  (%check 'lazy-vector procedure? "a procedure" f)
  (let (((promises strict) (make-vector count #f)))
    (let fill (((index strict) 0))
      (cond ((= index count) (%promised-vector promises))
            (else (vector-set! promises index (delay (f index)))
                  (fill (+ index 1)))))))

;; A procedure like f that remembers its result for each list of arguments. It forces the arguments
;; whole, and compares them with equal?.
(define (memoize (f strict))
  (%check 'memoize procedure? "a procedure" f)
  (let (((results strict) (make-equal-hash-table)))
    (lambda arguments
      (let (((entry strict) (%table-entry 'memoize results arguments)))
        (if entry
            (cdr entry)
            (let (((result strict) (apply f arguments)))
              (hash-table-set! results arguments result)
              result))))))
