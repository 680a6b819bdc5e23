;;; Racket: for loops
;;;
;;; A loop walks a cursor, which is empty or a pair of an element and the next cursor. That next one
;;; may be a procedure that gives it, so a list is a cursor already and a range needs no list.

(define-strict (%cursor sequence)
  (cond ((or (null? sequence) (pair? sequence)) sequence)
        ((%record? sequence %sequence-type) ((%record-ref sequence %sequence-type 0 'for)))
        ((exact-nonnegative-integer? sequence) (%count 0 sequence 1))
        ((vector? sequence) (vector->list sequence))
        ((string? sequence) (string->list sequence))
        ((hash? sequence) (hash-map sequence values))
        ((set? sequence) (in-set sequence))
        ((stream? sequence) (%stream-cursor sequence))
        (else (%fail 'for "expected a sequence, but got:" sequence))))

(define-strict (%advance cursor)
  (let (((next strict) (cdr cursor)))
    (if (procedure? next) (next) next)))

(define-strict (%count number end step)
  (if (and end (%is-past? number end step))
      '()
      (%cons number (lambda () (%count (+ number step) end step)))))

(define-strict (%stream-cursor s)
  (if (stream-empty? s)
      '()
      (%cons (stream-first s) (lambda () (%stream-cursor (stream-rest s))))))

(define %sequence-type (%make-record-type '%stream '#(start)))

(define-strict (%sequence start)
  (%record %sequence-type '#(0) (%list start)))

;; (in-range [start] end [step]): the numbers that range would list, for a loop.
(define-strict (in-range first . more)
  (%sequence (lambda ()
               (if (null? more)
                   (%count 0 first 1)
                   (%count first (car more) (%optional 'in-range (cdr more) 1))))))

;; (in-naturals [start]): the integers from start onwards, for a loop. By default start is 0.
(define-strict (in-naturals . options)
  (%sequence (lambda () (%count (%optional 'in-naturals options 0) #f 1))))

;; (in-list items): the elements of a list, for a loop.
(define in-list identity)

;; (in-vector vector): the elements of a vector, for a loop.
(define in-vector identity)

;; (in-string string): the characters of a string, for a loop.
(define in-string identity)

;; (in-hash table): the keys and values of a table, for a loop.
(define in-hash identity)

;; (in-hash-keys table): the keys of a table, for a loop.
(define in-hash-keys hash-keys)

;; (in-hash-values table): the values of a table, for a loop.
(define in-hash-values hash-values)

;; (in-inclusive-range start end [step]): the numbers that inclusive-range lists, for a loop.
(define in-inclusive-range inclusive-range)

;; The elements of a stream, for a loop.
(define-strict (in-stream s)
  (%sequence (lambda () (%stream-cursor s))))

;; (in-producer next [stop]): the results of calling next again and again, for a loop. They end at
;; stop, which is a value or a test.
(define-strict (in-producer next . options)
  (define (ends? x)
    (and (pair? options) (if (procedure? (car options)) ((car options) x) (eq? x (car options)))))
  (define (more)
    (let (((x strict) (next))) (if (ends? x) '() (%cons x more))))
  (%sequence more))

;; Marks a loop's total as final.
(define %stop-type (%make-record-type '%stop '#(total)))

(define-strict (%stop total) (%record %stop-type '#(0) (%list total)))

(define-strict (%stopped? total) (%record? total %stop-type))

(define-strict (%unstopped total)
  (if (%stopped? total) (%record-ref total %stop-type 0 'for) total))

;; (%fold-over nested? total initial (clause ...) body): body gives the next total.
(define-syntax %fold-over
  (syntax-rules ()
    ((_ nested? total initial clauses body)
     (let (((total strict) initial))
       (%unstopped (%loop nested? total () clauses body))))))

;; The third operand gathers the clauses that advance together.
(define-syntax %loop
  (syntax-rules (#:when #:unless #:break)
    ((_ nested? total () () body) body)
    ((_ nested? total () (#:when test . more) body)
     (if test (%loop nested? total () more body) total))
    ((_ nested? total () (#:unless test . more) body)
     (if test total (%loop nested? total () more body)))
    ((_ nested? total () (#:break test . more) body)
     (if test (%stop total) (%loop nested? total () more body)))
    ((_ nested? total () ((name sequence) . more) body)
     (%loop nested? total ((name sequence cursor)) more body))
    ((_ #f total (together ...) ((name sequence) . more) body)
     (%loop #f total (together ... (name sequence cursor)) more body))
    ((_ nested? total () clauses body)
     (syntax-error "Malformed for: a clause is [name sequence], #:when, #:unless or #:break:"
                   clauses))
    ((_ nested? total ((name sequence cursor) ...) more body)
     (let next (((total strict) total) ((cursor strict) (%cursor sequence)) ...)
       (if (and (pair? cursor) ...)
           (let (((total strict)
                  (%bind-each ((name (car cursor)) ...) (%loop nested? total () more body))))
             (if (%stopped? total) total (next total (%advance cursor) ...)))
           total)))))

(define-syntax %bind-each
  (syntax-rules ()
    ((_ () body) body)
    ((_ (((name ...) value) . more) body)
     (let-values (((name ...) value)) (%bind-each more body)))
    ((_ ((name value) . more) body)
     (let ((name value)) (%bind-each more body)))))

;; (for ([name sequence] ...) body ...)
;; Runs the body once for each element of a list, vector, string, table, stream or range. Several
;; sequences advance together. A clause may also be #:when test, #:unless test or #:break test.
(define-syntax for
  (syntax-rules ()
    ((_ clauses first body ...)
     (%fold-over #f total (void) clauses (begin (! (let () first body ...)) total)))))

;; (for* ([name sequence] ...) body ...)
;; Like for, but each clause runs inside the one before it.
(define-syntax for*
  (syntax-rules ()
    ((_ clauses first body ...)
     (%fold-over #t total (void) clauses (begin (! (let () first body ...)) total)))))

;; (for/list ([name sequence] ...) body ...)
;; Like for, and gives the list of the body's values.
(define-syntax for/list
  (syntax-rules ()
    ((_ clauses first body ...)
     (reverse (%fold-over #f total '() clauses (cons (let () first body ...) total))))))

;; (for*/list ([name sequence] ...) body ...)
;; Like for*, and gives the list of the body's values.
(define-syntax for*/list
  (syntax-rules ()
    ((_ clauses first body ...)
     (reverse (%fold-over #t total '() clauses (cons (let () first body ...) total))))))

;; (for/vector ([name sequence] ...) body ...)
;; Like for, and gives the vector of the body's values.
(define-syntax for/vector
  (syntax-rules ()
    ((_ clauses first body ...) (list->vector (for/list clauses first body ...)))))

;; (for/hash ([name sequence] ...) body ...)
;; Like for, and gives a table. Each run of the body gives two values: a key and its value.
(define-syntax for/hash
  (syntax-rules ()
    ((_ clauses first body ...)
     (make-immutable-hash
      (for/list clauses (call-with-values (lambda () first body ...) cons))))))

;; (for/set ([name sequence] ...) body ...)
;; Like for, and gives the set of the body's values.
(define-syntax for/set
  (syntax-rules ()
    ((_ clauses first body ...)
     (%fold-over #f total (set) clauses (set-add total (let () first body ...))))))

;; (for*/set ([name sequence] ...) body ...)
;; Like for*, and gives the set of the body's values.
(define-syntax for*/set
  (syntax-rules ()
    ((_ clauses first body ...)
     (%fold-over #t total (set) clauses (set-add total (let () first body ...))))))

;; (for/sum ([name sequence] ...) body ...)
;; Like for, and gives the sum of the body's values.
(define-syntax for/sum
  (syntax-rules ()
    ((_ clauses first body ...)
     (%fold-over #f total 0 clauses (+ total (let () first body ...))))))

;; (for*/sum ([name sequence] ...) body ...)
;; Like for*, and gives the sum of the body's values.
(define-syntax for*/sum
  (syntax-rules ()
    ((_ clauses first body ...)
     (%fold-over #t total 0 clauses (+ total (let () first body ...))))))

;; (for/product ([name sequence] ...) body ...)
;; Like for, and gives the product of the body's values.
(define-syntax for/product
  (syntax-rules ()
    ((_ clauses first body ...)
     (%fold-over #f total 1 clauses (* total (let () first body ...))))))

;; (for/and ([name sequence] ...) body ...)
;; Like for, but stops with #f as soon as the body gives #f. Otherwise gives the body's last value.
(define-syntax for/and
  (syntax-rules ()
    ((_ clauses first body ...)
     (%fold-over #f total #t clauses (or (let () first body ...) (%stop #f))))))

;; (for/or ([name sequence] ...) body ...)
;; Like for, but stops with the first true value of the body. Otherwise gives #f.
(define-syntax for/or
  (syntax-rules ()
    ((_ clauses first body ...)
     (%fold-over #f total #f clauses (cond ((let () first body ...) => %stop) (else #f))))))

;; (for*/and ([name sequence] ...) body ...)
;; Like for/and, but each clause runs inside the one before it.
(define-syntax for*/and
  (syntax-rules ()
    ((_ clauses first body ...)
     (%fold-over #t total #t clauses (or (let () first body ...) (%stop #f))))))

;; (for*/or ([name sequence] ...) body ...)
;; Like for/or, but each clause runs inside the one before it.
(define-syntax for*/or
  (syntax-rules ()
    ((_ clauses first body ...)
     (%fold-over #t total #f clauses (cond ((let () first body ...) => %stop) (else #f))))))

;; (for*/first ([name sequence] ...) body ...)
;; Like for/first, but each clause runs inside the one before it.
(define-syntax for*/first
  (syntax-rules ()
    ((_ clauses first body ...)
     (%fold-over #t total #f clauses (%stop (let () first body ...))))))

;; (for/first ([name sequence] ...) body ...)
;; The body's first value, or #f if it never runs.
(define-syntax for/first
  (syntax-rules ()
    ((_ clauses first body ...)
     (%fold-over #f total #f clauses (%stop (let () first body ...))))))

;; (for/last ([name sequence] ...) body ...)
;; The body's last value, or #f if it never runs.
(define-syntax for/last
  (syntax-rules ()
    ((_ clauses first body ...)
     (%fold-over #f total #f clauses (let () first body ...)))))

;; (for/fold ([total initial] ...) ([name sequence] ...) body ...)
;; Like for, but each run of the body gives the next values of the totals. Gives the final totals.
(define-syntax for/fold
  (syntax-rules ()
    ((_ totals clauses first body ...) (%for-fold #f totals clauses first body ...))))

;; (for*/fold ([total initial] ...) ([name sequence] ...) body ...)
;; Like for/fold, but each clause runs inside the one before it.
(define-syntax for*/fold
  (syntax-rules ()
    ((_ totals clauses first body ...) (%for-fold #t totals clauses first body ...))))

(define-syntax %for-fold
  (syntax-rules (#:result)
    ((_ nested? ((name initial) ... #:result result) clauses body ...)
     (let-values (((name ...) (%for-fold nested? ((name initial) ...) clauses body ...)))
       result))
    ((_ nested? ((name initial)) clauses body ...)
     (%fold-over nested? name initial clauses (let () body ...)))
    ((_ nested? ((name initial) ...) clauses body ...)
     (%fold-over nested? totals (values initial ...) clauses
                 (let-values (((name ...) totals)) body ...)))))
