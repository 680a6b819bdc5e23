;;; Hash tables
;;;
;;; A table is a vector of buckets, each a list of (key . value) entries. Like a vector it holds
;;; actual values, and its pairs come from the strict %cons: a delayed operand would read the
;;; table as it is later, not as it is now.

;; %computed-entry reads the first two fields. The second is the comparison again, or #f if the
;; table has a hash procedure of the user's.
(define %table-type (%make-record-type '%hash-table '#(buckets standard size same? hash removals)))

(define-strict (%make-table same? hash) (%table-of-type %table-type same? hash))

(define-strict (%table-of-type type same? hash)
  (%instance type (make-vector 8 '()) (and (eq? hash (%hash-for same?)) same?) 0 same? hash 0))

(define-strict (%table-buckets table) (%record-ref table %table-type 0 'hash-table))

(define-strict (%table-size table) (%record-ref table %table-type 2 'hash-table))

(define-strict (%table-same? table) (%record-ref table %table-type 3 'hash-table))

(define-strict (%table-hash table) (%record-ref table %table-type 4 'hash-table))

;; While this count stays the same, every entry that has been found is still in the table.
(define-strict (%table-removals table) (%record-ref table %table-type 5 'hash-table))

(define-strict (%note-removal! table)
  (%record-set! table %table-type 5 (+ (%table-removals table) 1) 'hash-table))

(define-strict (%set-table-buckets! table buckets)
  (%record-set! table %table-type 0 buckets 'hash-table))

(define-strict (%set-table-size! table size)
  (%record-set! table %table-type 2 size 'hash-table))

;; Whether x is a hash table.
(define-strict (hash-table? x)
  (%record? x %table-type))

(define-strict (%check-table who x)
  (%check who hash-table? "a hash table" x))

;; (make-hash-table [same? [hash]]): an empty table. It compares keys with same?, or with equal? if
;; you leave that out.
(define-strict (make-hash-table . options)
  (if (or (null? options) (number? (car options)))
      (make-equal-hash-table)
      (let (((same? strict) (%comparison-named (car options))))
        (%check 'make-hash-table procedure? "a procedure that compares two keys" same?)
        (%make-table same? (%optional 'make-hash-table (cdr options) (%hash-for same?))))))

;; Gauche names the comparison by a symbol.
(define-strict (%comparison-named given)
  (case given
    ((eq? eqv?) eqv?)
    ((equal? string=?) equal?)
    (else given)))

;; Only a constant hash is sure to agree with a comparison that we know nothing about.
(define-strict (%hash-for same?)
  (cond ((or (eq? same? eq?) (eq? same? eqv?)) %identity-hash)
        ((or (eq? same? equal?) (eq? same? string=?)) %content-hash)
        ((eq? same? =) %number-hash)
        ((eq? same? char=?) %identity-hash)
        ((eq? same? string-ci=?) %folded-hash)
        (else (lambda (key) 0))))

;; 1 and 1.0 are =, so they need the same code.
(define-strict (%number-hash key)
  (if (and (number? key) (finite? key)) (%identity-hash (exact key)) 0))

(define-strict (%folded-hash key)
  (if (string? key) (%hash (string-foldcase key)) 0))

;; Forces the whole key, so that no later assignment can change it.
(define-strict (%content-hash key)
  (%hash (if (pair? key) (!! key) key)))

;; (make-equal-hash-table [size]): an empty table that compares keys with equal?. It ignores size,
;; because a table grows by itself.
(define (make-equal-hash-table . size)
  (%make-table equal? %content-hash))

;; (make-strong-eqv-hash-table [size]): an empty table that compares keys with eqv?.
(define (make-strong-eqv-hash-table . size)
  (%make-table eqv? %identity-hash))

(define-strict (%bucket-index table key)
  (let (((hash strict) (%table-hash table)))
    (modulo (hash key) (vector-length (%table-buckets table)))))

;; The entry for key, or #f.
(define-strict (%table-entry who table key)
  (let (((entry strict) (%computed-entry table %table-type key)))
    (if (eq? entry #t) (%search-table who table key) entry)))

(define-strict (%search-table who table key)
  (%check-table who table)
  (let (((index strict) (%bucket-index table key)))
    (%assoc who (%table-same? table) key (vector-ref (%table-buckets table) index))))

;; join makes the new bucket from the entry and the old one.
(define-strict (%link-entry! table entry join)
  (let* (((index strict) (%bucket-index table (car entry)))
         ((buckets strict) (%table-buckets table)))
    (vector-set! buckets index (join entry (vector-ref buckets index)))))

;; A new entry goes last, because the keys that come up most often tend to come up first.
(define-strict (%at-back entry bucket)
  (if (null? bucket) (%list entry) (%cons (car bucket) (%at-back entry (cdr bucket)))))

;; The list of (f entry) for every entry, complete before the table can change again.
(define-strict (%map-entries who f table)
  (%check-table who table)
  (%fold who
         (lambda (bucket results)
           (%fold who (lambda (entry results) (%cons (f entry) results)) results bucket))
         '()
         (vector->list (%table-buckets table))))

(define-strict (%grow-table! table)
  (let (((entries strict) (%map-entries 'hash-table-set! identity table)))
    (%set-table-buckets! table (make-vector (* 2 (%table-size table)) '()))
    (for-each (lambda (entry) (%link-entry! table entry %cons)) entries)))

;; Stores value under key, in place of any value that was there.
(define-strict (hash-table-set! table key value)
  (let (((entry strict) (%table-entry 'hash-table-set! table key)))
    (cond (entry (%set-entry! entry value))
          (else
           (if (>= (%table-size table) (vector-length (%table-buckets table)))
               (%grow-table! table))
           (%link-entry! table (%cons key value) %at-back)
           (%set-table-size! table (+ (%table-size table) 1))
           (%unspecified)))))

;; (hash-table-ref table key [fail]): the value under key. If the table has no such key, it calls
;; fail with no arguments. Without fail, that is an error.
(define-strict (hash-table-ref table key . options)
  (%table-ref 'hash-table-ref table key options))

(define-strict (%table-ref who table key options)
  (let (((entry strict) (%table-entry who table key))
        ((fail strict) (%optional who options #f)))
    (cond (entry (cdr entry))
          (fail (fail))
          (else (%fail who "the table has no such key:" key)))))

;; The value under key, or default if there is none.
(define (hash-table-ref/default (table strict) (key strict) default)
  (let (((entry strict) (%table-entry 'hash-table-ref/default table key)))
    (if entry (cdr entry) default)))

;; Whether the table has a value under key.
(define-strict (hash-table-contains? table key)
  (pair? (%table-entry 'hash-table-contains? table key)))

;; Another name for hash-table-contains?.
(define hash-table-exists? hash-table-contains?)

;; Removes key and its value, if the table has them.
(define-strict (hash-table-delete! table key)
  (let (((entry strict) (%table-entry 'hash-table-delete! table key)))
    (if entry
        (let (((index strict) (%bucket-index table key))
              ((buckets strict) (%table-buckets table)))
          (vector-set! buckets index (%without-entry entry (vector-ref buckets index)))
          (%note-removal! table)
          (%set-table-size! table (- (%table-size table) 1))))
    (%unspecified)))

(define-strict (%without-entry entry bucket)
  (if (eq? (car bucket) entry)
      (cdr bucket)
      (%cons (car bucket) (%without-entry entry (cdr bucket)))))

;; (hash-table-update! table key f [fail]): calls f on the value under key, and stores the result
;; there. A missing key is treated as in hash-table-ref.
(define-strict (hash-table-update! table key f . options)
  (let (((entry strict) (%table-entry 'hash-table-update! table key)))
    (if (and entry (or (null? options) (null? (cdr options))))
        (%update-entry! table entry f)
        (let (((old strict) (%table-ref 'hash-table-update! table key options)))
          (hash-table-set! table key (f old))))))

;; Calls f on the value under key, or on default if there is none, and stores the result under key.
(define (hash-table-update!/default (table strict) (key strict) (f strict) default)
  (let (((entry strict) (%table-entry 'hash-table-update!/default table key)))
    (if entry
        (%update-entry! table entry f)
        (let (((old strict) default)) (hash-table-set! table key (f old))))))

;; Looks for the key a second time only if f may have removed it.
(define-strict (%update-entry! table entry f)
  (let* (((removals strict) (%table-removals table))
         ((old strict) (cdr entry))
         ((new strict) (f old)))
    (if (= removals (%table-removals table))
        (%set-entry! entry new)
        (hash-table-set! table (car entry) new))))

;; Removes every key.
(define-strict (hash-table-clear! table)
  (%check-table 'hash-table-clear! table)
  (%set-table-buckets! table (make-vector 8 '()))
  (%set-table-size! table 0)
  (%note-removal! table)
  (%unspecified))

;; The number of keys in a table.
(define-strict (hash-table-count table)
  (%check-table 'hash-table-count table)
  (%table-size table))

;; Another name for hash-table-count.
(define hash-table-size hash-table-count)

;; The list of a table's keys, in no particular order.
(define-strict (hash-table-keys table)
  (%map-entries 'hash-table-keys car table))

;; The list of a table's values, in the order of hash-table-keys.
(define-strict (hash-table-values table)
  (%map-entries 'hash-table-values cdr table))

;; The list of a table's (key . value) pairs, in the order of hash-table-keys.
(define-strict (hash-table->alist table)
  (%map-entries 'hash-table->alist %copy-entry table))

(define-strict (%copy-entry entry)
  (%cons (car entry) (cdr entry)))

;; Calls (f key value) for each key that the table has now. f may change the table.
(define-strict (hash-table-walk table f)
  (for-each (lambda ((entry strict)) (f (car entry) (cdr entry)))
            (%map-entries 'hash-table-walk %copy-entry table)))

;; MIT Scheme's name for hash-table-set!.
(define hash-table/put! hash-table-set!)

;; MIT Scheme's name for hash-table-ref/default.
(define hash-table/get hash-table-ref/default)
