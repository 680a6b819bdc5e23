;; Queues by mutation: a ring of pairs, and a doubly linked deque of closures.
;; runs: strict

;; A queue holds the last pair of a circular list, whose cdr is the first.
(define (make-queue) (list '()))
(define (queue-empty? queue) (null? (car queue)))

(define (enqueue! queue item)
  (let ((cell (list item)))
    (cond ((queue-empty? queue) (set-cdr! cell cell))
          (else (set-cdr! cell (cdar queue))
                (set-cdr! (car queue) cell)))
    (set-car! queue cell)))

(define (dequeue! queue)
  (if (queue-empty? queue) (error "The queue is empty"))
  (let ((oldest (cdar queue)))
    (if (eq? oldest (car queue))
        (set-car! queue '())
        (set-cdr! (car queue) (cdr oldest)))
    (car oldest)))

(define (show value) (display value) (newline))

;; Seven stand in a circle, and every third one leaves.
(define circle (make-queue))
(for-each (lambda (n) (enqueue! circle n)) '(1 2 3 4 5 6 7))
(show (let count-out ((gone '()))
        (cond ((queue-empty? circle) (reverse gone))
              (else (enqueue! circle (dequeue! circle))
                    (enqueue! circle (dequeue! circle))
                    (count-out (cons (dequeue! circle) gone))))))
(show (guard (problem (#t (error-object-message problem))) (dequeue! circle)))

;; A node is #(previous next item), and one blank node closes the ring.
(define (make-deque)
  (define anchor (make-vector 3 #f))
  (define (link! left right) (vector-set! left 1 right) (vector-set! right 0 left))
  (define (insert-after! left item)
    (let ((node (vector #f #f item)))
      (link! node (vector-ref left 1))
      (link! left node)))
  (define (remove! node)
    (link! (vector-ref node 0) (vector-ref node 1))
    (vector-ref node 2))
  (link! anchor anchor)
  (lambda (message . arguments)
    (case message
      ((push-front!) (insert-after! anchor (car arguments)))
      ((push-back!) (insert-after! (vector-ref anchor 0) (car arguments)))
      ((pop-front!) (remove! (vector-ref anchor 1)))
      ((pop-back!) (remove! (vector-ref anchor 0)))
      ((empty?) (eq? anchor (vector-ref anchor 1))))))

(define deque (make-deque))
(deque 'push-back! 'b)
(deque 'push-front! 'a)
(deque 'push-back! 'c)
(for-each (lambda (message) (show (deque message)))
          '(pop-back! pop-front! empty? pop-back! empty?))
