;;; SRFI 1: making and joining lists
;;;
;;; The names that this SRFI shares with the library are not repeated in these files. A procedure
;;; that may reuse its argument's pairs, such as reverse!, is the one that makes new pairs.

;; Like cons, but takes the tail first.
(define (xcons tail head)
  (cons head tail))

;; The list of (f 0), (f 1), ... with count elements.
(define (list-tabulate (count strict) f)
  (%check-count 'list-tabulate count)
  (let next (((index strict) 0))
    (if (= index count)
        '()
        (let ((item (f index)))
          (%cons-once item (next (+ index 1)))))))

;; (circular-list x ...): a list of the arguments whose last pair leads back to its first.
(define (circular-list . items)
  (if (pair? items) (set-cdr! (last-pair items) items))
  items)

;; (unfold stop? f step seed [finish]): the list (f seed), (f (step seed)), ... It ends when a seed
;; satisfies stop?. If finish is given, it makes the list's tail from that last seed.
(define (unfold stop? f step seed . options)
  (let (((finish strict) (%optional 'unfold options (lambda (seed) '()))))
    (let next (((seed lazy-memo) seed))
      (if (stop? seed)
          (finish seed)
          (let ((item (f seed)))
            (%cons-once item (next (step seed))))))))

;; (unfold-right stop? f step seed [tail]): what unfold gives, reversed and in front of tail.
(define (unfold-right stop? f step seed . options)
  (define tail (%optional 'unfold-right options '()))
  (if (stop? seed)
      tail
      (let walk (((seed lazy-memo) seed) (done tail))
        (let* (((done strict) (cons (f seed) done))
               ((seed lazy-memo) (step seed)))
          (if (stop? seed) done (walk seed done))))))

;; The elements of a list of lists, one list after another. The last may be any value, as in append.
(define (concatenate (lists strict))
  (if (pair? lists)
      (%unpair (front others lists)
        (let next (((front strict) front))
          (cond ((pair? front) (%unpair (head tail front) (cons head (next tail))))
                ((null? front) (concatenate others))
                ((null? others) front)
                (else (%at-end 'concatenate front '())))))
      (%at-end 'concatenate lists '())))

;; Another name for concatenate.
(define concatenate! concatenate)

;; The elements of a list in the opposite order, in front of back.
(define (append-reverse (items strict) back)
  (if (pair? items)
      (%unpair (head tail items)
        (%fold 'append-reverse cons (cons head back) tail))
      (%at-end 'append-reverse items back)))

;; Another name for append-reverse.
(define append-reverse! append-reverse)

;; Another name for reverse.
(define reverse! reverse)

;; An association list with one more entry at its front.
(define (alist-cons key value entries)
  (cons (cons key value) entries))

;; A copy of an association list in which the entries are new pairs too.
(define (alist-copy (entries strict))
  (if (pair? entries)
      (%unpair (head tail entries)
        (let (((entry lazy-memo) (%copied-entry head)))
          (%cons-once entry (alist-copy tail))))
      (%at-end 'alist-copy entries '())))

(define-strict (%copied-entry entry)
  (%check-entry 'alist-copy entry)
  (%unpair (key value entry)
    (cons key value)))

(define-strict (%check-entry who entry)
  (%check who pair? "each entry to be a pair" entry))
