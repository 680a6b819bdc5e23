;;; SRFI 41: reading streams

;; (stream->list [count] s): the list of a stream's elements, or of at most count of them.
(define-strict (stream->list first . more)
  (let (((s strict) (%optional 'stream->list more first)))
    (%check-stream 'stream->list s)
    (if (pair? more) (%check-count 'stream->list first))
    (let next (((s strict) (if (pair? more) (stream-take first s) s)))
      (%if-linked (element others s 'stream->list)
        ;; The let keeps the elements in order where cons evaluates its operands.
        (let ((item (force element)))
          (cons item (next others)))
        '()))))

;; The element of a stream at index, counting from 0. It computes no other element.
(define-strict (stream-ref s index)
  (%check-stream 'stream-ref s)
  (%check-count 'stream-ref index)
  (let walk (((s strict) s) ((left strict) index))
    (%if-linked (element others s 'stream-ref)
      (if (= left 0) (force element) (walk others (- left 1)))
      (%stream-too-short 'stream-ref '() index))))

;; The number of elements in a stream. It computes none of them.
(define-strict (stream-length s)
  (let walk (((s strict) s) ((count strict) 0))
    (%if-linked (element others s 'stream-length)
      (walk others (+ count 1))
      count)))

;; Combines a stream's elements from the left, forcing each step. For a and b, it gives (f (f
;; initial a) b).
(define-strict (stream-fold f initial s)
  (%check-procedure 'stream-fold f)
  (let walk (((total strict) initial) ((s strict) s))
    (%if-linked (element others s 'stream-fold)
      (walk (f total (force element)) others)
      total)))

;; (stream-for-each f s ...): calls f on each element in order, and forces each result.
(define-strict (stream-for-each f s . more)
  (%check-procedure 'stream-for-each f)
  (if (null? more)
      (let walk (((s strict) s))
        (%if-linked (element others s 'stream-for-each)
          (begin (! (f (force element)))
                 (walk others))
          (%unspecified)))
      (stream-for-each (%spread f) (%zip 'stream-for-each (%cons s more)))))
