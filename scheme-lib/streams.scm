;;; Streams
;;;
;;; A stream is a pair whose head is computed and whose tail waits. With lazy pairs that is an
;;; ordinary list. With strict pairs the tail is a promise. The same code serves both, because
;;; force passes anything but a promise through.

;; The stream with no elements, which is the empty list.
(define the-empty-stream '())

;; Another name for the-empty-stream.
(define stream-nil '())

;; Whether x is the empty stream.
(define-strict (stream-null? x)
  (null? x))

;; Another name for stream-null?.
(define empty-stream? stream-null?)

;; Whether x is a stream that is not empty.
(define-strict (stream-pair? x)
  (%stream-pair? x))

;; The first element of a stream.
(define-strict (stream-car s)
  (if (pair? s) (car s) (%no-head 'stream-car s)))

;; A stream without its first element.
(define-strict (stream-cdr s)
  (if (pair? s) (force (cdr s)) (%no-head 'stream-cdr s)))

(define (%no-head who x)
  (%fail who "expected a stream that is not empty, but got:" x))

;; What a loop gives when it runs out of pairs: result, provided that the stream ended properly.
(define (%at-stream-end who (tail strict) result)
  (if (null? tail)
      result
      (%fail who "expected a stream, but came to:" tail)))

(define (%stream-too-short who tail index)
  (%at-stream-end who tail #f)
  (%fail who "index out of range, as the stream is too short:" index))

;; Another name for stream-car.
(define stream-first stream-car)

;; Another name for stream-cdr.
(define stream-rest stream-cdr)

;; (stream x ...): the stream of the arguments.
(define (stream . items)
  (list->stream items))

;; The stream of a list's elements.
(define-strict (list->stream items)
  (if (pair? items)
      (%unpair (head tail items)
        (cons-stream head (list->stream tail)))
      (%at-end 'list->stream items '())))

;; (stream->list s [count]): the list of a stream's elements, or of at most count of them.
(define-strict (stream->list s . options)
  (let (((count strict) (%optional 'stream->list options #f)))
    (if count (%check-count 'stream->list count))
    (if (eqv? count 0)
        '()
        (let next (((s strict) s) ((position strict) 1))
          (if (pair? s)
              (%unpair (head tail s)
                (if (eqv? position count)
                    (list head)
                    (cons head (next (force tail) (+ position 1)))))
              (%at-stream-end 'stream->list s '()))))))

;; The element of a stream at index, counting from 0.
(define-strict (stream-ref s index)
  (let (((tail strict) (%stream-tail 'stream-ref s index)))
    (if (pair? tail) (car tail) (%stream-too-short 'stream-ref tail index))))

;; A stream without its first count elements. It must have that many.
(define-strict (stream-tail s count)
  (%stream-tail 'stream-tail s count))

(define-strict (%stream-tail who s count)
  (%check-count who count)
  (let walk (((s strict) s) ((left strict) count))
    (cond ((= left 0) s)
          ((pair? s) (walk (stream-cdr s) (- left 1)))
          (else (%stream-too-short who s count)))))

;; The first count elements of a stream, which must have that many. They are computed now, and the
;; result is both a list and a stream.
(define-strict (stream-head s count)
  (%check-count 'stream-head count)
  (if (= count 0)
      '()
      (let next (((s strict) s) ((left strict) count))
        (if (pair? s)
            (%unpair (head tail s)
              (let* (((element strict) head)
                     ((others strict) (if (= left 1) '() (next (force tail) (- left 1)))))
                (%cons element others)))
            (%stream-too-short 'stream-head s count)))))

;; (stream-map f s ...): the stream of the results of calling f on each element. With several
;; streams, f gets one element from each.
(define-strict (stream-map f s . more)
  (cond ((null? more)
         (let next (((s strict) s))
           (if (pair? s)
               (%unpair (head tail s)
                 (cons-stream (f head) (next (force tail))))
               (%at-stream-end 'stream-map s '()))))
        ((null? (cdr more)) (%stream-map-two f s (car more)))
        (else (stream-map (%spread f) (%stream-rows 'stream-map (cons s more))))))

;; Like %map-two. The let keeps the forcings in order, whichever operand is evaluated first.
(define-strict (%stream-map-two f s other)
  (let next (((s strict) s) (other other))
    (if (pair? s)
        (%unpair (head tail s)
          (let (((other strict) other))
            (if (pair? other)
                (%unpair (other-head other-tail other)
                  (cons-stream (f head other-head)
                               (let (((rest strict) (force tail)))
                                 (next rest (force other-tail)))))
                (%at-stream-end 'stream-map other '()))))
        (%at-stream-end 'stream-map s '()))))

;; (stream-for-each f s ...): calls f on each element in order, and forces each result.
(define-strict (stream-for-each f s . more)
  (if (null? more)
      (let walk (((s strict) s))
        (if (pair? s)
            (%unpair (head tail s)
              (! (f head))
              (walk (force tail)))
            (%at-stream-end 'stream-for-each s (%unspecified))))
      (stream-for-each (%spread f) (%stream-rows 'stream-for-each (cons s more)))))

(define-strict (%stream-rows who streams)
  (let (((halves strict) (%heads-and-tails who streams)))
    (if halves
        (%unpair (heads tails halves)
          (cons-stream heads (%stream-rows who (map force tails))))
        '())))

;; The stream of the elements that satisfy keep?.
(define-strict (stream-filter keep? s)
  (if (pair? s)
      (%unpair (head tail s)
        (if (keep? head)
            (cons-stream head (stream-filter keep? (force tail)))
            (stream-filter keep? (force tail))))
      (%at-stream-end 'stream-filter s '())))

;; (stream-append s ...): the elements of all the streams, one stream after another.
(define (stream-append . streams)
  (let next (((s strict) '()) ((others strict) streams))
    (cond ((pair? s) (%unpair (head tail s) (cons-stream head (next (force tail) others))))
          ((not (null? s)) (%at-stream-end 'stream-append s '()))
          ((null? others) '())
          ((null? (cdr others)) (car others))
          (else (next (car others) (cdr others))))))
