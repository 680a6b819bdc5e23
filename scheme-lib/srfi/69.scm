;;; SRFI 69: hash tables
;;;
;;; These are the library's tables, so the built-in procedures work on them too.

;; (make-hash-table [same? [hash]]): an empty table that compares keys with same?, by default
;; equal?. The procedure hash takes a key and a bound, or only a key. Further arguments are ignored.
(define-strict (make-hash-table . options)
  (%new-table 'make-hash-table options))

(define-strict (%new-table who options)
  (let (((same? strict) (if (null? options) equal? (car options))))
    (%check who procedure? "a procedure that compares two keys" same?)
    (%make-table same?
                 (cond ((> (length options) 1) (%hash-of-key who (cadr options)))
                       ((eq? same? string-ci=?) string-ci-hash)
                       (else (%hash-for same?))))))

(define-strict (%is-standard-hash? f)
  (memq f (%list hash string-hash string-ci-hash hash-by-identity)))

;; A table calls its hash function with only a key. Programs write theirs with a bound or without,
;; and the first call shows which.
(define-strict (%hash-of-key who f)
  (%check who procedure? "a hash function" f)
  (define (with-bound key) (f key %default-bound))
  (define (first-call key)
    (guard (problem ((%is-surplus-argument? problem) (set! call f) (f key)))
      (let (((code strict) (with-bound key)))
        (set! call with-bound)
        code)))
  (define call first-call)
  (if (%is-standard-hash? f)
      f
      (lambda ((key strict))
        (let (((code strict) (call key)))
          (%check who exact-integer? "the hash function to give an exact integer" code)
          code))))

(define-strict (%is-surplus-argument? problem)
  (and (error-object? problem)
       (string? (error-object-message problem))
       (string-prefix? "Too many arguments" (error-object-message problem))))

;; (alist->hash-table entries [same? [hash]]): a table of the (key . value) pairs in entries. Of
;; several entries for one key, the first counts.
(define-strict (alist->hash-table entries . options)
  (%fold 'alist->hash-table
         (lambda ((entry strict) (table strict))
           (%check 'alist->hash-table pair? "each entry to be a pair" entry)
           (if (not (hash-table-contains? table (car entry)))
               (hash-table-set! table (car entry) (cdr entry)))
           table)
         (%new-table 'alist->hash-table options)
         entries))

;; The procedure with which a table compares keys.
(define-strict (hash-table-equivalence-function table)
  (%check-table 'hash-table-equivalence-function table)
  (%table-same? table))

;; A procedure of a key and an optional bound, which hashes keys as the table does.
(define-strict (hash-table-hash-function table)
  (%check-table 'hash-table-hash-function table)
  (let (((f strict) (%table-hash table)))
    (cond ((eq? f %content-hash) hash)
          ((eq? f %identity-hash) hash-by-identity)
          ((%is-standard-hash? f) f)
          (else (lambda (key . options) (%bounded 'hash-table-hash-function (f key) options))))))

;; (hash-table-ref table key [fail [succeed]]): the value under key, passed through succeed if that
;; is given. If the key is missing, calls fail. With no fail, a missing key is an error.
(define-strict (hash-table-ref table key . options)
  (if (< (length options) 2)
      (%table-ref 'hash-table-ref table key options)
      (let (((entry strict) (%table-entry 'hash-table-ref table key))
            ((succeed strict) (%optional 'hash-table-ref (cdr options) #f)))
        (if entry
            (%unpair (key value entry) (succeed value))
            ((car options))))))

;; Calls (f key value total) for each key. The first total is initial, and each later one is f's
;; last result. Gives the final total.
(define-strict (hash-table-fold table f initial)
  (%fold 'hash-table-fold
         (lambda ((entry strict) total) (f (car entry) (cdr entry) total))
         initial
         (%map-entries 'hash-table-fold %copy-entry table)))

;; A new table with the same keys and values, which compares keys in the same way.
(define-strict (hash-table-copy table)
  (%check-table 'hash-table-copy table)
  (hash-table-merge! (%make-table (%table-same? table) (%table-hash table)) table))

;; Stores every key and value of source in table, and returns table.
(define-strict (hash-table-merge! table source)
  (%check-table 'hash-table-merge! table)
  (%check-table 'hash-table-merge! source)
  (hash-table-walk source (lambda (key value) (hash-table-set! table key value)))
  table)

;; (hash x [bound]): a number below bound that is the same for values that are equal?.
(define-strict (hash x . options)
  (%bounded 'hash (%content-hash x) options))

;; (string-hash text [bound]): a number below bound that is the same for strings that are string=?.
(define-strict (string-hash text . options)
  (%check 'string-hash string? "a string" text)
  (%bounded 'string-hash (%hash text) options))

;; (string-ci-hash text [bound]): like string-hash, but the case of letters makes no difference.
(define-strict (string-ci-hash text . options)
  (%check 'string-ci-hash string? "a string" text)
  (%bounded 'string-ci-hash (%hash (string-foldcase text)) options))

;; (hash-by-identity x [bound]): a number below bound that is the same for values that are eq?.
(define-strict (hash-by-identity x . options)
  (%bounded 'hash-by-identity (%identity-hash x) options))

;; The primitives' codes have 32 bits.
(define %default-bound 4294967296)

(define-strict (%bounded who code options)
  (let (((bound strict) (%optional who options %default-bound)))
    (if (not (and (exact-integer? bound) (> bound 0)))
        (%fail who "expected the bound to be a positive exact integer, but got:" bound))
    (modulo code bound)))
