;;; Racket: lists of mutable pairs
;;;
;;; In leval every pair can be changed, so these work on ordinary lists.

;; (mlist x ...): the list of the arguments.
(define mlist list)

;; (mlist? x): whether x is a list.
(define mlist? list?)

;; (list->mlist items): a copy of a list.
(define list->mlist list-copy)

;; (mlist->list items): a copy of a list.
(define mlist->list list-copy)

;; Another name for length.
(define mlength length)

;; Another name for list-ref.
(define mlist-ref list-ref)

;; Another name for list-tail.
(define mlist-tail list-tail)

;; Another name for append.
(define mappend append)

;; Another name for append!.
(define mappend! append!)

;; Another name for reverse.
(define mreverse reverse)

;; Another name for map.
(define mmap map)

;; Another name for for-each.
(define mfor-each for-each)

;; Another name for member.
(define mmember member)

;; Another name for memq.
(define mmemq memq)

;; Another name for assoc.
(define massoc assoc)

;; Another name for assq.
(define massq assq)

;; Another name for assv.
(define massv assv)
