;;; Lazy Racket
;;;
;;; It has all of Racket's names too, which are lazy where pairs and operands are.

;; (cycle x ...): the infinite list of the arguments, over and over.
(define (cycle . items) (%base:cycle items))

;; (values x ...): returns all the arguments at once. None is computed until it is needed.
(define (values . items) (%unforced-values items))

;; (vector x ...): a vector of the arguments. None is computed until it is needed.
(define (vector . items) (%unforced-vector items))

;; Forces all the pairs of a list, but not its elements, and gives the list.
(define-strict (!list items) (length items) items)

;; Forces all the pairs and the elements of a list, and gives the list.
(define-strict (!!list items) (for-each ! items) items)

;; (!values x): forces x, which may be multiple values.
(define !values !)

;; (!!values x): forces x, which may be multiple values, and everything inside it.
(define !!values !!)

;; (split-values x): gives x as it is. It may be multiple values.
(define split-values identity)

;; What if, and and or are when they are passed as values.
(define (%if test consequent . alternative)
  (cond (test consequent)
        ((pair? alternative) (car alternative))
        (else (void))))

(define (%and . items) (every identity items))

(define (%or . items) (any identity items))
