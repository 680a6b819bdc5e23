;;; Racket: streams
;;;
;;; Racket's streams delay their elements too. A cell holds a promise of its element, and the rest
;;; as a waiting stream: a promise that nothing forces until it is asked what the stream holds. The
;;; procedures also take lists, ranges and what cons-stream makes.

(define %stream-type (%make-record-type '%stream '#(first rest)))

(define %waiting-type (%make-record-type '%stream '#(promise)))

(define-syntax %waiting
  (syntax-rules () ((_ expression) (%instance %waiting-type (%base:delay expression)))))

;; (stream-cons first rest)
;; A stream. Each of the two expressions is evaluated once, when it is needed.
(define-syntax stream-cons
  (syntax-rules () ((_ first rest) (%instance %stream-type (%base:delay first) (%waiting rest)))))

;; (stream-lazy expression)
;; The stream that the expression gives. It is evaluated when something looks into the stream.
(define-syntax stream-lazy
  (syntax-rules () ((_ expression) (%waiting expression))))

;; (stream element ...)
;; The stream of the elements. Each is evaluated once, when it is needed.
(define-syntax stream
  (syntax-rules ()
    ((_) empty-stream)
    ((_ first more ...) (stream-cons first (stream more ...)))))

;; (stream* element ... rest)
;; Like stream, but the last expression gives the stream of what follows.
(define-syntax stream*
  (syntax-rules ()
    ((_ rest) rest)
    ((_ first more ...) (stream-cons first (stream* more ...)))))

;; (for/stream ([name sequence] ...) body ...)
;; Like for, and gives the stream of the body's values. The loop goes only as far as that is read.
(define-syntax for/stream
  (syntax-rules ()
    ((_ clauses first body ...)
     (%waiting (%stream-loop #f '() () clauses (let () first body ...))))))

;; (for*/stream ([name sequence] ...) body ...)
;; Like for/stream, but each clause runs inside the one before it.
(define-syntax for*/stream
  (syntax-rules ()
    ((_ clauses first body ...)
     (%waiting (%stream-loop #t '() () clauses (let () first body ...))))))

;; As in %loop, the third operand gathers the clauses that advance together. The second gives the
;; stream of what comes after this part of the loop.
(define-syntax %stream-loop
  (syntax-rules (#:when #:unless #:break)
    ((_ nested? later () () body) (stream-cons body later))
    ((_ nested? later () (#:when test . more) body)
     (if test (%stream-loop nested? later () more body) later))
    ((_ nested? later () (#:unless test . more) body)
     (if test later (%stream-loop nested? later () more body)))
    ((_ nested? later () (#:break test . more) body)
     (if test '() (%stream-loop nested? later () more body)))
    ((_ nested? later () ((name sequence) . more) body)
     (%stream-loop nested? later ((name sequence cursor)) more body))
    ((_ #f later (together ...) ((name sequence) . more) body)
     (%stream-loop #f later (together ... (name sequence cursor)) more body))
    ((_ nested? later () clauses body) (%loop nested? later () clauses body))
    ((_ nested? later ((name sequence cursor) ...) more body)
     (let next (((cursor strict) (%cursor sequence)) ...)
       (if (and (pair? cursor) ...)
           (%bind-each ((name (car cursor)) ...)
                       (%stream-loop nested? (next (%advance cursor) ...) () more body))
           later)))))

;; Whether x is a stream, a list or a range.
(define-strict (stream? x)
  (or (%record? x %waiting-type)
      (%record? x %stream-type)
      (null? x)
      (pair? x)
      (%record? x %sequence-type)))

;; A cell, a pair or the empty list.
(define-strict (%opened who s)
  (cond ((%record? s %stream-type) s)
        ((%record? s %waiting-type) (%opened who (force (%record-ref s %waiting-type 0 who))))
        ((%record? s %sequence-type) (%cursor->stream (%cursor s)))
        (else (%check who stream? "a stream" s)
              s)))

(define-strict (%cursor->stream cursor)
  (if (null? cursor) '() (stream-cons (car cursor) (%cursor->stream (%advance cursor)))))

;; Whether a stream has no elements.
(define-strict (stream-empty? s) (null? (%opened 'stream-empty? s)))

;; The first element of a stream.
(define-strict (stream-first s)
  (let (((s strict) (%opened 'stream-first s)))
    (cond ((null? s) (%no-head 'stream-first s))
          ((pair? s) (car s))
          (else (force (%record-ref s %stream-type 0 'stream-first))))))

;; A stream without its first element. It computes nothing of that stream yet.
(define-strict (stream-rest s)
  (let (((s strict) (%opened 'stream-rest s)))
    (cond ((null? s) (%no-head 'stream-rest s))
          ((pair? s) (stream-cdr s))
          (else (%record-ref s %stream-type 1 'stream-rest)))))

;; A stream without its first count elements.
(define-strict (stream-tail s count)
  (%check-count 'stream-tail count)
  (let walk (((s strict) s) ((left strict) count))
    (cond ((= left 0) s)
          ((stream-empty? s) (%stream-too-short 'stream-tail '() count))
          (else (walk (stream-rest s) (- left 1))))))

;; The element of a stream at index, counting from 0.
(define-strict (stream-ref s index) (stream-first (stream-tail s index)))

;; The stream of the first count elements.
(define-strict (stream-take s count)
  (%check-count 'stream-take count)
  (if (= count 0)
      '()
      (stream-cons (stream-first s)
                   (if (= count 1) '() (stream-take (stream-rest s) (- count 1))))))

;; Combines a stream's elements from the left. For a and b, it gives (f (f initial a) b).
(define-strict (stream-fold f initial s)
  (if (stream-empty? s)
      initial
      (let (((total strict) (f initial (stream-first s))))
        (stream-fold f total (stream-rest s)))))

;; The list of a stream's elements.
(define-strict (stream->list s)
  (reverse (stream-fold (lambda (items item) (%cons item items)) '() s)))

;; The number of elements in a stream. It computes none of them.
(define-strict (stream-length s)
  (let walk (((s strict) s) ((count strict) 0))
    (if (stream-empty? s) count (walk (stream-rest s) (+ count 1)))))

;; Calls f on each element of a stream in order.
(define-strict (stream-for-each f s)
  (stream-fold (lambda (nothing item) (! (f item)) nothing) (void) s))

;; The stream of the results of calling f on each element.
(define-strict (stream-map f s)
  (if (stream-empty? s) '() (stream-cons (f (stream-first s)) (stream-map f (stream-rest s)))))

;; The stream of the elements that satisfy keep?. It looks for none until it is read.
(define-strict (stream-filter keep? s)
  (%check 'stream-filter stream? "a stream" s)
  (%waiting (let next (((s strict) s))
              (cond ((stream-empty? s) '())
                    ((keep? (stream-first s))
                     (let (((found strict) (stream-first s)))
                       (stream-cons found (next (stream-rest s)))))
                    (else (next (stream-rest s)))))))

;; (stream-append s ...): the elements of all the streams, one stream after another.
(define-strict (stream-append . streams)
  (cond ((null? streams) '())
        ((null? (cdr streams)) (car streams))
        ((stream-empty? (car streams)) (apply stream-append (cdr streams)))
        (else (stream-cons (stream-first (car streams))
                           (apply stream-append (stream-rest (car streams)) (cdr streams))))))
