;;; SRFI 1: the shapes of lists
;;;
;;; A list is circular if it comes back to one of its own pairs. An infinite list that keeps making
;;; new pairs is not, and a question about its end has no answer.

;; Follows a list to its end, and gives (ended tail length), or else if-circular. A cycle shows when
;; the walk returns to a landmark, which moves up each time that the length doubles.
(define-strict (%measure items ended if-circular)
  (let walk (((items strict) items) ((size strict) 0) ((landmark strict) #f) ((move-at strict) 1))
    (cond ((not (pair? items)) (ended items size))
          ((eq? items landmark) if-circular)
          ((= size move-at) (walk (cdr items) (+ size 1) items (* 2 move-at)))
          (else (walk (cdr items) (+ size 1) landmark move-at)))))

;; Another name for list?.
(define proper-list? list?)

;; Whether x is a chain of pairs that comes back to one of them.
(define-strict (circular-list? x)
  (%measure x (lambda (tail size) #f) #t))

;; Whether x is a chain of zero or more pairs that ends in something other than ().
(define-strict (dotted-list? x)
  (%measure x (lambda (tail size) (not (null? tail))) #f))

;; The number of elements in a list, or #f if it is circular.
(define-strict (length+ items)
  (%measure items (lambda (tail size) (%at-end 'length+ tail size)) #f))

;; Whether x is anything but a pair.
(define-strict (not-pair? x)
  (not (pair? x)))

;; Like null?, but anything other than a pair or () is an error.
(define-strict (null-list? items)
  (and (not (pair? items))
       (%at-end 'null-list? items #t)))

;; (list= same? items ...): whether each list has the same elements as the next, in the same order.
(define (list= (same? strict) . lists)
  (%check-comparison 'list= same?)
  (%neighbours-all? (lambda (a b) (%same-elements? same? a b)) lists))

(define-strict (%same-elements? same? a b)
  (cond ((not (pair? a)) (%at-end 'list= a #f) (and (not (pair? b)) (%at-end 'list= b #t)))
        ((not (pair? b)) (%at-end 'list= b #f))
        ((eq? a b) #t)
        (else (%unpair (a-head a-tail a)
                (%unpair (b-head b-tail b)
                  (and (same? a-head b-head) (%same-elements? same? a-tail b-tail)))))))

;; Whether related? holds between each element of a list and the next.
(define-strict (%neighbours-all? related? items)
  (or (null? items)
      (%unpair (head tail items)
        (or (null? tail)
            (and (related? head (car tail)) (%neighbours-all? related? tail))))))

(define-strict (%check-comparison who same?)
  (%check who procedure? "a procedure that compares two elements" same?))
