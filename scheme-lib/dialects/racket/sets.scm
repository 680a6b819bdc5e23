;;; Racket: sets
;;;
;;; A set is an immutable table of another type, whose keys have no values.

(define %set-type (%make-record-type '%set '#(trie same? size) 'trie #f))

;; Whether x is a set.
(define-strict (set? x) (%record? x %set-type))

(define-strict (%a-set who x)
  (%check who set? "a set" x)
  x)

;; (set x ...): an immutable set of the arguments, compared with equal?.
(define-strict (set . items) (%set-with 'set (%empty %set-type equal?) items))

;; The set of the elements of a list.
(define-strict (list->set items) (%set-with 'list->set (%empty %set-type equal?) items))

(define-strict (%set-with who members items)
  (%fold who (lambda (item members) (set-add members item)) members items))

(define-strict (%members who members)
  (map car (%trie-entries (%trie who %set-type (%a-set who members)))))

;; The list of a set's members, in no particular order.
(define-strict (set->list members) (reverse (%members 'set->list members)))

;; The members of a set, for a loop.
(define-strict (in-set members) (%members 'in-set members))

;; A set like this one, with x too.
(define-strict (set-add members x) (%trie-with %set-type (%a-set 'set-add members) x '()))

;; A set like this one, without x.
(define-strict (set-remove members x) (%trie-with %set-type (%a-set 'set-remove members) x #f))

;; Whether x is in a set.
(define-strict (set-member? members x)
  (pair? (if (list? members)
             (member x members)
             (%trie-entry %set-type (%a-set 'set-member? members) x))))

;; The number of members of a set.
(define-strict (set-count members) (%trie-size %set-type (%a-set 'set-count members)))

;; Whether a set has no members.
(define-strict (set-empty? members) (= 0 (set-count (%a-set 'set-empty? members))))

;; Some member of a set that is not empty.
(define-strict (set-first members)
  (let (((entry strict) (%trie-first (%trie 'set-first %set-type (%a-set 'set-first members)))))
    (if entry (car entry) (%fail 'set-first "the set is empty:" members))))

;; A set without the member that set-first gives.
(define-strict (set-rest members) (set-remove members (set-first members)))

;; Combines sets from the left. f gets the smaller of each two first.
(define-strict (%combined who f first others)
  (fold (lambda ((a strict) (b strict))
          (if (< (set-count (%a-set who a)) (set-count b)) (f a b) (f b a)))
        (%a-set who first)
        others))

;; (set-union members ...): the set of what is in any of the sets.
(define-strict (set-union members . others)
  (%combined 'set-union
             (lambda (small large) (%set-with 'set-union large (in-set small)))
             members
             others))

;; (set-intersect members ...): the set of what is in all of the sets.
(define-strict (set-intersect members . others)
  (%combined 'set-intersect
             (lambda (small large)
               (list->set (filter (lambda (x) (set-member? large x)) (in-set small))))
             members
             others))

;; (set-subtract members other ...): the set of what is in the first set and in none of the others.
(define-strict (set-subtract members . others)
  (fold (lambda (other members)
          (fold-left set-remove
                     members
                     (in-set (set-intersect members (%a-set 'set-subtract other)))))
        (%a-set 'set-subtract members)
        others))

;; Whether every member of a is in b.
(define-strict (subset? a b)
  (%a-set 'subset? b)
  (every (lambda (x) (set-member? b x)) (%members 'subset? a)))

;; Whether two sets have the same members.
(define-strict (set=? a b) (equal? (%a-set 'set=? a) (%a-set 'set=? b)))

;; The list of the results of calling f on each member.
(define-strict (set-map members f) (reverse (map f (%members 'set-map members))))

;; Calls f on each member.
(define-strict (set-for-each members f) (for-each f (%members 'set-for-each members)))
