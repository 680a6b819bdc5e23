;;; What SICP takes for granted

;; The book's name for #t.
(define true #t)

;; The book's name for #f.
(define false #f)

;; The book's name for the empty list.
(define nil '())

;; Returns its argument.
(define (identity x)
  x)

;; Ignores its arguments and returns the unspecified value.
(define (void . ignored)
  (%unspecified))

;; The mean of one or more numbers.
(define-strict (average number . more)
  (/ (apply + number more) (+ 1 (length more))))

;; Another name for write-line.
(define pp write-line)

(define %operations (make-equal-hash-table))

;; Files item under an operation and a type, in the one table that get reads.
(define-strict (put operation type item)
  (hash-table-set! %operations (%cons operation type) item))

;; What put filed under an operation and a type, or #f.
(define-strict (get operation type)
  (hash-table-ref/default %operations (%cons operation type) #f))

(define %coercions (make-equal-hash-table))

;; Files a procedure that converts from one type to another, for get-coercion.
(define-strict (put-coercion from to convert)
  (hash-table-set! %coercions (%cons from to) convert))

;; What put-coercion filed for the two types, or #f.
(define-strict (get-coercion from to)
  (hash-table-ref/default %coercions (%cons from to) #f))

;; Calls each procedure in turn, which is one of the orders that running them at once allows.
(define (parallel-execute . thunks)
  (for-each (lambda (thunk) (thunk)) thunks))
