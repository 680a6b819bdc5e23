;;; Racket: streams
;;;
;;; Racket's streams delay their elements too, so each cell holds two promises. The procedures also
;;; take lists, ranges and what cons-stream makes.

(define %stream-type (%make-record-type '%stream '#(first rest)))

(define-strict (%stream-cell first rest) (%record %stream-type '#(0 1) (%list first rest)))

;; (stream-cons first rest)
;; A stream. Each of the two expressions is evaluated once, when it is needed.
(define-syntax stream-cons
  (syntax-rules () ((_ first rest) (%stream-cell (delay first) (delay rest)))))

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

;; Whether x is a stream, a list or a range.
(define-strict (stream? x)
  (or (%record? x %stream-type) (null? x) (pair? x) (%record? x %sequence-type)))

;; A cell, a pair or the empty list.
(define-strict (%opened who s)
  (cond ((%record? s %sequence-type) (%cursor->stream (%cursor s)))
        (else (%check who stream? "a stream" s)
              s)))

(define-strict (%cursor->stream cursor)
  (if (null? cursor) '() (stream-cons (car cursor) (%cursor->stream (%advance cursor)))))

(define-strict (%stream-part who s index select)
  (let (((s strict) (%opened who s)))
    (cond ((null? s) (%no-head who s))
          ((pair? s) (select s))
          (else (force (%record-ref s %stream-type index who))))))

;; Whether a stream has no elements.
(define-strict (stream-empty? s) (null? (%opened 'stream-empty? s)))

;; The first element of a stream.
(define-strict (stream-first s) (%stream-part 'stream-first s 0 car))

;; A stream without its first element.
(define-strict (stream-rest s) (%stream-part 'stream-rest s 1 stream-cdr))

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

;; The stream of the elements that satisfy keep?.
(define-strict (stream-filter keep? s)
  (cond ((stream-empty? s) '())
        ((keep? (stream-first s))
         (stream-cons (stream-first s) (stream-filter keep? (stream-rest s))))
        (else (stream-filter keep? (stream-rest s)))))

;; (stream-append s ...): the elements of all the streams, one stream after another.
(define-strict (stream-append . streams)
  (cond ((null? streams) '())
        ((null? (cdr streams)) (car streams))
        ((stream-empty? (car streams)) (apply stream-append (cdr streams)))
        (else (stream-cons (stream-first (car streams))
                           (apply stream-append (stream-rest (car streams)) (cdr streams))))))
