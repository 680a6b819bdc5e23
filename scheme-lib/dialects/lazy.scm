;;; Lazy Racket
;;;
;;; It has all of Racket's names too, which are lazy where pairs and operands are.

;; The infinite list of the arguments, over and over.
(define (cycle . items) (%base:cycle items))

;; Returns all the arguments at once. None is computed until it is needed.
(define (values . items) (%unforced-values items))

;; A vector of the arguments. None is computed until it is needed.
(define (vector . items) (%unforced-vector items))

;; A list, with all of its pairs forced but not its elements.
(define-strict (!list items) (length items) items)

;; A list, with all of its pairs and its elements forced.
(define-strict (!!list items) (for-each ! items) items)

;; Multiple values, forced.
(define !values !)

;; Multiple values, with everything inside them forced.
(define !!values !!)

;; Multiple values as they are.
(define split-values identity)

;; What if, and and or are when they are passed as values.
(define (%if test consequent . alternative)
  (cond (test consequent)
        ((pair? alternative) (car alternative))
        (else (void))))

(define (%and . items) (every identity items))

(define (%or . items) (any identity items))
