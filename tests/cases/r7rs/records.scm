;; Records.
;; runs: strict lazy
(define-record-type book (make-book title year) book?
  (title book-title)
  (year book-year set-book-year!)
  (shelf book-shelf set-book-shelf!))
(define atlas (make-book "Atlas" 1570))
(list (book-title atlas) (book-year atlas))
;=> (Atlas 1570)
(begin (set-book-year! atlas 1595) (set-book-shelf! atlas 'top) (vector (book-year atlas) (book-shelf atlas)))
;=> #(1595 top)
(map book? (list atlas '(book) (vector 'book) 'book))
;=> (#t #f #f #f)
(list (pair? atlas) (vector? atlas) (procedure? atlas))
;=> (#f #f #f)
(list (eqv? atlas atlas) (eqv? (make-book "A" 1) (make-book "A" 1)))
;=> (#t #f)

;; A constructor may take the fields in another order.
(define-record-type span (make-span end start) span? (start span-start) (end span-end))
(let ((s (make-span 9 2))) (list (span-start s) (span-end s)))
;=> (2 9)
(guard (problem (#t 'refused)) (span-start atlas))
;=> refused

;; Each evaluation of a definition makes a new type.
(define (fresh-type)
  (define-record-type token (make-token) token?)
  (cons (make-token) token?))
(let ((a (fresh-type)) (b (fresh-type))) (list ((cdr a) (car a)) ((cdr a) (car b))))
;=> (#t #f)
