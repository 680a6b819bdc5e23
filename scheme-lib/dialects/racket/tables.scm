;;; Racket: hash tables
;;;
;;; A mutable table is one of leval's own. An immutable one keeps its entries in a trie, and shares
;;; most of that with the table that it was made from. Each entry is a list of a key, which is
;;; forced whole, and a value, which may wait. equal? knows both layouts, by the symbols in their
;;; types.

(define %mutable-type
  (%make-record-type '%hash-table (cadr (%record-slots %table-type)) 'buckets %table-type))

(define %immutable-type (%make-record-type '%hash-table '#(trie same? size) 'trie #f))

(define-strict (%empty type same?) (%instance type '() same? 0))

(define-strict (%trie who type table) (%record-ref table type 0 who))

(define-strict (%trie-same? type table) (%record-ref table type 1 'hash))

(define-strict (%trie-size type table) (%record-ref table type 2 'hash))

;; A small number is its own code, so that such keys come in order.
(define-strict (%key-code same? key)
  (cond ((not (eq? same? equal?)) ((%hash-for same?) key))
        ((and (exact-integer? key) (<= 0 key 4294967295)) key)
        (else (%content-hash key))))

;; The entry for key, or #f.
(define-strict (%trie-entry type table key)
  (let (((same? strict) (%trie-same? type table)))
    (%assoc 'hash same? key (%trie-ref (%trie 'hash type table) (%key-code same? key)))))

;; The table in which key has the contents, a list of its value. With #f for those, it has no key.
(define-strict (%trie-with type table key contents)
  (let* (((same? strict) (%trie-same? type table))
         ((code strict) (%key-code same? key))
         ((entries strict) (%trie-ref (%trie 'hash type table) code))
         ((old strict) (%assoc 'hash same? key entries))
         ((others strict) (if old (%without-entry old entries) entries)))
    (%instance type
               (%trie-set (%trie 'hash type table)
                          code
                          (if contents (%cons (%cons key contents) others) others))
               same?
               (+ (%trie-size type table) (if old -1 0) (if contents 1 0)))))

;; Whether x is a table that cannot be changed.
(define-strict (immutable? x) (%record? x %immutable-type))

;; Whether x is a hash table.
(define-strict (hash? x) (or (hash-table? x) (immutable? x)))

(define-strict (%mutable who table)
  (%check who hash? "a hash table" table)
  (%check who hash-table? "a mutable hash table" table)
  table)

(define-strict (%immutable who table)
  (%check who immutable? "an immutable hash table" table)
  table)

(define-strict (%comparison table)
  (if (immutable? table) (%trie-same? %immutable-type table) (%table-same? table)))

(define-strict (%filled table entries)
  (for-each (lambda ((entry strict)) (hash-table-set! table (car entry) (cdr entry))) entries)
  table)

(define-strict (%mutable-of same? hash entries)
  (%filled (%table-of-type %mutable-type same? hash) entries))

(define-strict (%immutable-of same? entries)
  (fold (lambda ((entry strict) table) (%unpair (key value entry) (hash-set table key value)))
        (%empty %immutable-type same?)
        entries))

(define-strict (%with-each who table keys-and-values)
  (cond ((null? keys-and-values) table)
        ((null? (cdr keys-and-values)) (%fail who "this key has no value:" (car keys-and-values)))
        (else (%unpair (key more keys-and-values)
                (%unpair (value others more)
                  (%with-each who (hash-set table key value) others))))))

;; (make-hash [entries]): a mutable table that compares keys with equal?. It starts with entries, a
;; list of (key . value) pairs.
(define-strict (make-hash . options)
  (%mutable-of equal? %content-hash (%optional 'make-hash options '())))

;; (make-hasheq [entries]): a mutable table that compares keys with eq?.
(define-strict (make-hasheq . options)
  (%mutable-of eqv? %identity-hash (%optional 'make-hasheq options '())))

;; Another name for make-hasheq.
(define make-hasheqv make-hasheq)

;; (make-immutable-hash [entries]): an immutable table of a list of (key . value) pairs.
(define-strict (make-immutable-hash . options)
  (%immutable-of equal? (%optional 'make-immutable-hash options '())))

;; (hash key value ...): an immutable table that compares keys with equal?.
(define (hash . keys-and-values) (%with-each 'hash (%empty %immutable-type equal?) keys-and-values))

;; (hasheq key value ...): an immutable table that compares keys with eq?.
(define (hasheq . keys-and-values)
  (%with-each 'hasheq (%empty %immutable-type eqv?) keys-and-values))

;; Another name for hasheq.
(define hasheqv hasheq)

;; A mutable copy of a table.
(define-strict (hash-copy table)
  (let* (((entries strict) (%entries 'hash-copy table)) ((same? strict) (%comparison table)))
    (%mutable-of same? (if (immutable? table) (%hash-for same?) (%table-hash table)) entries)))

;; (hash-ref table key [default]): the value under key, or else default. If default is a procedure,
;; it is called to get the value.
(define (hash-ref (table strict) (key strict) . options)
  (let (((entry strict) (%entry 'hash-ref table key)))
    (cond ((not entry) (%missing 'hash-ref key options))
          ((immutable? table) (cadr entry))
          (else (cdr entry)))))

(define-strict (%entry who table key)
  (if (immutable? table) (%trie-entry %immutable-type table key) (%table-entry who table key)))

(define (%missing who key (options strict))
  (if (null? options)
      (error who "no value found for key\n  key: ~v" key)
      (%default (%optional who options #f))))

;; A lazy pair is a procedure too.
(define-strict (%default given) (if (and (procedure? given) (not (pair? given))) (given) given))

;; Whether the table has a value under key.
(define-strict (hash-has-key? table key) (pair? (%entry 'hash-has-key? table key)))

;; Stores value under key in a mutable table.
(define-strict (hash-set! table key value)
  (hash-table-set! (if (hash-table? table) table (%mutable 'hash-set! table)) key value))

;; Removes key from a mutable table.
(define-strict (hash-remove! table key)
  (hash-table-delete! (%mutable 'hash-remove! table) key))

;; Removes every key from a mutable table.
(define-strict (hash-clear! table)
  (hash-table-clear! (%mutable 'hash-clear! table)))

;; The value under key. If there is none, stores default first. If default is a procedure, it is
;; called to get the value to store.
(define (hash-ref! (table strict) (key strict) default)
  (hash-ref (%mutable 'hash-ref! table)
            key
            (lambda ()
              (let (((value strict) (%default default)))
                (hash-table-set! table key value)
                value))))

;; (hash-update! table key f [default]): stores (f old) under key, where old is what hash-ref gives.
(define-strict (hash-update! table key f . options)
  (let (((entry strict) (%entry 'hash-update! table key)))
    (if (and entry (hash-table? table))
        (%update-entry! table entry f)
        (hash-table-set! (%mutable 'hash-update! table)
                         key
                         (f (%missing 'hash-update! key options))))))

;; An immutable table like this one, with value under key. The value is not forced.
(define (hash-set (table strict) (key strict) value)
  (%trie-with %immutable-type (%immutable 'hash-set table) key (%field-list value)))

;; (hash-set* table key value ...): like hash-set, for several keys.
(define (hash-set* (table strict) . keys-and-values)
  (%with-each 'hash-set* (%immutable 'hash-set* table) keys-and-values))

;; An immutable table like this one, without key.
(define-strict (hash-remove table key)
  (%trie-with %immutable-type (%immutable 'hash-remove table) key #f))

;; (hash-update table key f [default]): an immutable table like this one, with (f old) under key,
;; where old is what hash-ref gives.
(define (hash-update (table strict) (key strict) f . options)
  ;; The new value holds the old entry, and not the whole of the old table.
  (let (((entry strict) (%entry 'hash-update (%immutable 'hash-update table) key)))
    (if (or entry (pair? options))
        (hash-set table key (f (if entry (cadr entry) (%missing 'hash-update key options))))
        (%missing 'hash-update key options))))

;; The number of keys in a table.
(define-strict (hash-count table)
  (if (immutable? table)
      (%trie-size %immutable-type table)
      (%table-size (%mutable 'hash-count table))))

;; Whether a table has no keys.
(define-strict (hash-empty? table)
  (%check 'hash-empty? hash? "a hash table" table)
  (= 0 (hash-count table)))

(define-strict (%entries who table)
  (if (immutable? table)
      (map (lambda ((entry strict)) (cons (car entry) (cadr entry)))
           (%trie-entries (%trie who %immutable-type table)))
      (%map-entries who %copy-entry table)))

;; The list of a table's keys, in no particular order.
(define-strict (hash-keys table) (map car (%entries 'hash-keys table)))

;; The list of a table's values, in the order of hash-keys.
(define-strict (hash-values table) (map cdr (%entries 'hash-values table)))

;; The list of a table's (key . value) pairs, in the order of hash-keys.
(define-strict (hash->list table) (%entries 'hash->list table))

;; The list of (f key value) for each key.
(define-strict (hash-map table f)
  (map (lambda ((entry strict)) (f (car entry) (cdr entry))) (%entries 'hash-map table)))

;; Calls (f key value) for each key.
(define-strict (hash-for-each table f)
  (for-each (lambda ((entry strict)) (f (car entry) (cdr entry))) (%entries 'hash-for-each table)))
