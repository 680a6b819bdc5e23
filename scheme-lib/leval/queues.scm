;;; Priority queues
;;;
;;; A queue is a leftist heap: a tree with its least element at the root, whose path down the right
;;; is the shortest. Two heaps are joined along those paths, so the rest of each is shared.

(define %heap-type (%make-record-type '%heap '#(first rank left right)))

(define-strict (%heap-first heap) (%record-ref heap %heap-type 0 'priority-queue))

(define-strict (%heap-rank heap)
  (if (null? heap) 0 (%record-ref heap %heap-type 1 'priority-queue)))

(define-strict (%heap-left heap) (%record-ref heap %heap-type 2 'priority-queue))

(define-strict (%heap-right heap) (%record-ref heap %heap-type 3 'priority-queue))

(define-strict (%heap first a b)
  (if (< (%heap-rank a) (%heap-rank b))
      (%instance %heap-type first (+ (%heap-rank a) 1) b a)
      (%instance %heap-type first (+ (%heap-rank b) 1) a b)))

(define-strict (%join less? a b)
  (cond ((null? a) b)
        ((null? b) a)
        ((less? (%heap-first b) (%heap-first a))
         (%heap (%heap-first b) (%heap-left b) (%join less? a (%heap-right b))))
        (else (%heap (%heap-first a) (%heap-left a) (%join less? (%heap-right a) b)))))

(define-strict (%heap-add less? heap x) (%join less? heap (%heap x '() '())))

(define-strict (%heap-rest less? heap) (%join less? (%heap-left heap) (%heap-right heap)))

(define %queue-type (%make-record-type '%priority-queue '#(less? heap count)))

(define-strict (%queue-part who queue index)
  (%check who priority-queue? "a priority queue" queue)
  (%record-ref queue %queue-type index who))

(define-strict (%occupied-heap who queue)
  (let (((heap strict) (%queue-part who queue 1)))
    (if (null? heap) (%fail who "the queue is empty:" queue) heap)))

;; (priority-queue less? x ...): a queue of the elements, which gives them up least first. No
;; procedure changes a queue: each gives a new one.
(define-strict (priority-queue less? . items)
  (%check 'priority-queue procedure? "a procedure that compares two elements" less?)
  (fold-left priority-queue-add (%instance %queue-type less? '() 0) items))

;; Whether x is a priority queue.
(define-strict (priority-queue? x) (%record? x %queue-type))

;; Whether a queue has no elements.
(define-strict (priority-queue-empty? queue) (null? (%queue-part 'priority-queue-empty? queue 1)))

;; The number of elements in a queue.
(define-strict (priority-queue-count queue) (%queue-part 'priority-queue-count queue 2))

;; A queue like this one, with x too.
(define-strict (priority-queue-add queue x)
  (let (((less? strict) (%queue-part 'priority-queue-add queue 0)))
    (%instance %queue-type
               less?
               (%heap-add less? (%queue-part 'priority-queue-add queue 1) x)
               (+ (priority-queue-count queue) 1))))

;; The least element of a queue.
(define-strict (priority-queue-first queue)
  (%heap-first (%occupied-heap 'priority-queue-first queue)))

;; A queue like this one, without its least element.
(define-strict (priority-queue-rest queue)
  (let (((less? strict) (%queue-part 'priority-queue-rest queue 0)))
    (%instance %queue-type
               less?
               (%heap-rest less? (%occupied-heap 'priority-queue-rest queue))
               (- (priority-queue-count queue) 1))))

;; The list of a queue's elements, least first.
(define-strict (priority-queue->list queue)
  (if (null? (%queue-part 'priority-queue->list queue 1))
      '()
      (%cons-once (priority-queue-first queue) (priority-queue->list (priority-queue-rest queue)))))
