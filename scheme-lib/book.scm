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

;; (void x ...): ignores its arguments and returns the unspecified value.
(define (void . ignored)
  (%unspecified))

;; (average x y ...): the mean of one or more numbers.
(define-strict (average number . more)
  (/ (apply + number more) (+ 1 (length more))))

;; Another name for write-line.
(define pp write-line)

(define %operations (make-equal-hash-table))

;; Stores item under an operation and a type, in the table that get reads.
(define-strict (put operation type item)
  (hash-table-set! %operations (%cons operation type) item))

;; The item that put stored under an operation and a type, or #f.
(define-strict (get operation type)
  (hash-table-ref/default %operations (%cons operation type) #f))

(define %coercions (make-equal-hash-table))

;; Stores a procedure that converts from one type to another, for get-coercion.
(define-strict (put-coercion from to convert)
  (hash-table-set! %coercions (%cons from to) convert))

;; The procedure that put-coercion stored for the two types, or #f.
(define-strict (get-coercion from to)
  (hash-table-ref/default %coercions (%cons from to) #f))

;; (parallel-execute procedure ...): calls the procedures one after another. That is one of the
;; orders in which they could run in parallel.
(define (parallel-execute . thunks)
  (for-each (lambda (thunk) (thunk)) thunks))

;; Makes the car of cell true, and says whether it was true already.
(define-strict (test-and-set! cell)
  (%check 'test-and-set! pair? "a cell, such as (list #f)" cell)
  (if (car cell)
      #t
      (begin (set-car! cell #t) #f)))

;; A new mutex, which is a procedure that takes the symbol acquire or release. Nothing else runs
;; while a procedure waits, so acquiring a mutex that is held is an error.
(define (make-mutex)
  (define is-held? #f)
  (%strict-lambda (request)
    (case request
      ((acquire) (if is-held?
                     (error "Deadlock: this mutex is held already, and would never be released"))
                 (set! is-held? #t))
      ((release) (set! is-held? #f))
      (else (%fail 'make-mutex "expected acquire or release, but got:" request)))
    (%unspecified)))

;; A new serializer. Given a procedure, it returns one that holds the serializer's mutex while it
;; runs, and that forces its operands and its result.
(define (make-serializer)
  (define mutex (make-mutex))
  (%strict-lambda (f)
    (%check 'make-serializer procedure? "a procedure to serialize" f)
    (%strict-lambda arguments
      (dynamic-wind (lambda () (mutex 'acquire))
                    (lambda () (! (apply f arguments)))
                    (lambda () (mutex 'release))))))
