;;; Racket: hash tables
;;;
;;; A mutable table is one of leval's own. An immutable one is a wrapper around a table that nothing
;;; changes, so adding a key copies it.

(define %frozen-type (%make-record-type '%hash-table '#(table)))

(define-strict (%frozen table) (%record %frozen-type '#(0) (%list table)))

;; Whether x is a table that cannot be changed.
(define-strict (immutable? x) (%record? x %frozen-type))

;; Whether x is a hash table.
(define-strict (hash? x) (or (hash-table? x) (immutable? x)))

(define-strict (%readable who table)
  (%check who hash? "a hash table" table)
  (if (immutable? table) (%record-ref table %frozen-type 0 who) table))

(define-strict (%writable who table)
  (%check who hash-table? "a mutable hash table" table)
  table)

(define-strict (%filled table entries)
  (for-each (lambda ((entry strict)) (hash-table-set! table (car entry) (cdr entry))) entries)
  table)

(define-strict (%copy-of who table)
  (let (((original strict) (%readable who table)))
    (%filled (%make-table (%table-same? original) (%table-hash original))
             (hash-table->alist original))))

(define-strict (%paired who keys-and-values)
  (cond ((null? keys-and-values) '())
        ((null? (cdr keys-and-values)) (%fail who "this key has no value:" (car keys-and-values)))
        (else (cons (cons (car keys-and-values) (cadr keys-and-values))
                    (%paired who (cddr keys-and-values))))))

;; (make-hasheq [entries]): a mutable table that compares keys with eq?.
(define-strict (make-hasheq . options)
  (%filled (make-strong-eqv-hash-table) (%optional 'make-hasheq options '())))

;; Another name for make-hasheq.
(define make-hasheqv make-hasheq)

;; (make-immutable-hash [entries]): an immutable table of a list of (key . value) pairs.
(define-strict (make-immutable-hash . options) (%frozen (apply make-hash options)))

;; (hash key value ...): an immutable table that compares keys with equal?.
(define-strict (hash . keys-and-values) (make-immutable-hash (%paired 'hash keys-and-values)))

;; (hasheq key value ...): an immutable table that compares keys with eq?.
(define-strict (hasheq . keys-and-values) (%frozen (make-hasheq (%paired 'hasheq keys-and-values))))

;; A mutable copy of a table.
(define-strict (hash-copy table) (%copy-of 'hash-copy table))

;; (hash-ref table key [default]): the value under key, or else default. If default is a procedure,
;; it is called to get the value.
(define (hash-ref (table strict) (key strict) . options)
  (let (((entry strict) (%table-entry 'hash-ref (%readable 'hash-ref table) key)))
    (cond (entry (cdr entry))
          ((null? options) (error 'hash-ref "no value found for key\n  key: ~v" key))
          (else (%default (%optional 'hash-ref options #f))))))

(define-strict (%default given) (if (procedure? given) (given) given))

;; Whether the table has a value under key.
(define-strict (hash-has-key? table key)
  (hash-table-contains? (%readable 'hash-has-key? table) key))

;; Stores value under key in a mutable table.
(define-strict (hash-set! table key value)
  (hash-table-set! (%writable 'hash-set! table) key value))

;; Removes key from a mutable table.
(define-strict (hash-remove! table key)
  (hash-table-delete! (%writable 'hash-remove! table) key))

;; Removes every key from a mutable table.
(define-strict (hash-clear! table)
  (hash-table-clear! (%writable 'hash-clear! table)))

;; The value under key. If there is none, stores default first. If default is a procedure, it is
;; called to get the value to store.
(define (hash-ref! (table strict) (key strict) default)
  (hash-ref (%writable 'hash-ref! table)
            key
            (lambda ()
              (let (((value strict) (%default default)))
                (hash-table-set! table key value)
                value))))

;; (hash-update! table key f [default]): stores (f old) under key, where old is what hash-ref gives.
(define-strict (hash-update! table key f . options)
  (let (((old strict) (apply hash-ref table key options)))
    (hash-set! table key (f old))))

;; An immutable table like this one, with value under key.
(define-strict (hash-set table key value)
  (%frozen (%filled (%copy-of 'hash-set table) (%list (%cons key value)))))

;; An immutable table like this one, without key.
(define-strict (hash-remove table key)
  (let (((copy strict) (%copy-of 'hash-remove table)))
    (hash-table-delete! copy key)
    (%frozen copy)))

;; (hash-update table key f [default]): an immutable table like this one, with (f old) under key,
;; where old is what hash-ref gives.
(define-strict (hash-update table key f . options)
  (hash-set table key (f (apply hash-ref table key options))))

;; The number of keys in a table.
(define-strict (hash-count table) (hash-table-count (%readable 'hash-count table)))

;; Whether a table has no keys.
(define-strict (hash-empty? table) (= 0 (hash-count table)))

;; The list of a table's keys, in no particular order.
(define-strict (hash-keys table) (hash-table-keys (%readable 'hash-keys table)))

;; The list of a table's values, in the order of hash-keys.
(define-strict (hash-values table) (hash-table-values (%readable 'hash-values table)))

;; The list of a table's (key . value) pairs, in the order of hash-keys.
(define-strict (hash->list table) (hash-table->alist (%readable 'hash->list table)))

;; The list of (f key value) for each key.
(define-strict (hash-map table f)
  (map (lambda ((entry strict)) (f (car entry) (cdr entry))) (hash->list table)))

;; Calls (f key value) for each key.
(define-strict (hash-for-each table f) (hash-table-walk (%readable 'hash-for-each table) f))
