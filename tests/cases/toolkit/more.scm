;; runs: lazy strict by-name strict-pairs
(import (leval))
(list-of (list k v) ((cons k v) in '((a . 1) skipped (b . 2))) (w is (* v 2)) (> w 2))
;=> ((b 2))
(define squares (lazy-vector 4 (lambda (i) (if (= i 0) 0 (+ (vector-ref squares (- i 1)) i i -1)))))
(list (vector->list squares) (equal? squares #(0 1 4 9)))
;=> ((0 1 4 9) #t)
(define queue (priority-queue < 3 1 2))
(list (priority-queue->list (priority-queue-add queue 0)) (priority-queue-first (priority-queue-rest queue)))
;=> ((0 1 2 3) 2)
(list (priority-queue-count queue) (priority-queue-empty? queue))
;=> (3 #f)
(define-record-type point (make-point x y) point? (x point-x) (y point-y))
(match (make-point 1 2) ((point 0 y) 'axis) ((point x y) (+ x y)))
;=> 3
(match-let (((list a b ...) (range 3))) (list a b))
;=> (0 (1 2))
(hash->list (hash-update (hash 1 '(a)) 2 length '(b c)))
;=> ((1 a) (2 . 2))
(hash-ref (hash) 'absent (list 1 2))
;=> (1 2)
(equal? (set-add (set '(1 2)) "a") (set "a" (list 1 (+ 1 1))))
;=> #t
(list ((compose - *) 2 3) (format "~a, ~s" "a" "b") (string-trim " a ") (string-replace "a-b" "-" "+"))
;=> (-6 a, "b" a a+b)
(list (string-index "banana" #\a 2) (string-index "ab" char-numeric?) (bitwise-xor 5 3))
;=> (3 #f 6)
(list (string-split " two  words ") (map string-length (string-split "a, bc, " ", ")))
;=> ((two words) (1 2 0))

;; Bad arguments.
(chunks 0 '(1))
;=> error: chunks: expected an exact integer above zero
(windows '(1 2) 2)
;=> error: windows: expected an exact integer above zero
(length (scan-left + 0 5))
;=> error: scan-left: expected a proper list
(transpose '(1 2))
;=> error: transpose: expected a proper list
(merge < '() 5)
;=> error: merge: expected a proper list
(merge-all < '(1 2))
;=> error: merge-all: expected a proper list
(pairs-of '(1) 5)
;=> error: pairs-of: expected a proper list
(list-of x (x in 5))
;=> error: list-of: expected a proper list
(lazy-vector -1 -)
;=> error: lazy-vector: expected an exact integer
(memoize 5)
;=> error: memoize: expected a procedure
(priority-queue-first (priority-queue <))
;=> error: the queue is empty
(hash-set (make-equal-hash-table) 1 2)
;=> error: hash-set: expected an immutable hash table
(match 1 ((or (list a) b) 1))
;=> error: must bind the same names
(match (make-point 1 2) ((point x) x))
;=> error: wrong number of fields
(bitwise-and 1.5)
;=> error: Not an exact integer, in bitwise-and
(arithmetic-shift 1 (expt 10 30))
;=> error: Out of memory
