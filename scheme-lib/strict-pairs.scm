;;; Strict pairs
;;;
;;; Under --strict and --strict-pairs these take the place of the prelude. A pair is
;;; primitive and holds two finished values, so the tail of a stream has to be a promise.

;; (cons head tail): a pair of the two arguments.
(define cons %cons)

;; (car pair): the first half of a pair.
(define car %car)

;; (cdr pair): the second half of a pair. For a list, that is all but the first element.
(define cdr %cdr)

;; (list x ...): the list of the arguments.
(define list %list)

(define %cons-once %cons)

;; (cons-stream head tail): a stream whose head is computed now, and its tail once, when needed.
(define-syntax cons-stream
  (syntax-rules ()
    ((_ head tail) (%cons head (delay tail)))))

(define-strict (%stream-pair? x)
  (and (pair? x) (promise? (cdr x))))

(define-strict (%need-lazy-pairs who)
  (error (string-append (symbol->string who)
                        ": an infinite list needs lazy pairs; use cons-stream, or run without"
                        " --strict and --strict-pairs")))

;; Refuses a circular list, which a walk would follow for ever.
(define-strict (%finite who items)
  (if (list? items)
      items
      (%fail who "expected a proper list, but got:" items)))
