;;; SRFI 1: searching, splitting and deleting
;;;
;;; A procedure that splits a list tests each element once, when either of its results first
;;; needs the answer.

;; The list from the first element that satisfies wanted? onwards, or #f.
(define (find-tail wanted? (items strict))
  (let walk (((items strict) items))
    (if (pair? items)
        (%unpair (head tail items)
          (if (wanted? head) items (walk tail)))
        (%at-end 'find-tail items #f))))

;; Two values: the elements that satisfy keep?, and those that do not.
(define (partition keep? (items strict))
  (%partition 'partition keep? items))

(define (%partition who keep? (items strict))
  (let (((verdicts lazy-memo) (%verdicts who keep? items)))
    (%lazy-values (%judged #t verdicts) (%judged #f verdicts))))

;; For each element, a pair of whether it satisfies keep? and the element.
(define (%verdicts who keep? (items strict))
  (let next (((items strict) items))
    (if (pair? items)
        (%unpair (head tail items)
          (let (((kept? strict) (if (keep? head) #t #f)))
            (%cons-once (cons kept? head) (next tail))))
        (%at-end who items '()))))

(define-strict (%judged wanted verdicts)
  (if (pair? verdicts)
      (%unpair (verdict tail verdicts)
        (%unpair (kept? item verdict)
          (if (eq? kept? wanted)
              (cons item (%judged wanted tail))
              (%judged wanted tail))))
      '()))

;; Two values: the elements before the first one that fails keep?, and the list from there on.
(define (span keep? (items strict))
  (%span 'span keep? items))

;; Two values: the elements before the first one that satisfies stop?, and the list from there on.
(define (break stop? (items strict))
  (%span 'break (lambda (item) (not (stop? item))) items))

(define (%span who keep? (items strict))
  (define (next (items strict))
    (if (pair? items)
        (%unpair (head tail items)
          (if (keep? head) (%cons-once head (next tail)) '()))
        (%at-end who items '())))
  (let (((front lazy-memo) (next items)))
    (%lazy-values front (%past front items))))

;; (delete-duplicates items [same?]): the elements that are not equal? to an earlier one.
(define (delete-duplicates (items strict) . options)
  (let (((same? strict) (%optional 'delete-duplicates options equal?)))
    (%check-comparison 'delete-duplicates same?)
    ;; The elements that have been seen lie in a trie, under their codes. The first joins them only
    ;; when there is a second, as nothing needs its value until then.
    (define (next (items strict) seen)
      (if (pair? items)
          (%unpair (head tail items)
            (let* (((seen strict) seen)
                   ((code strict) (%surface-code same? head))
                   ((alike strict) (%trie-ref seen code)))
              (if (%matched-by? 'delete-duplicates same? alike head)
                  (next tail seen)
                  (cons head (next tail (%trie-set seen code (cons head alike)))))))
          (%at-end 'delete-duplicates items '())))
    (if (pair? items)
        (%unpair (head tail items)
          (cons head (next tail (%trie-set '() (%surface-code same? head) (list head)))))
        (%at-end 'delete-duplicates items '()))))

;; A hash code that agrees with same?, and forces no more of x than a comparison would.
(define (%surface-code (same? strict) x)
  (cond ((or (eq? same? eq?) (eq? same? eqv?)) (%identity-hash x))
        ((and (eq? same? equal?) (or (number? x) (symbol? x) (string? x) (char? x))) (%hash x))
        (else 0)))

;; Whether (same? element x) holds for some element. %member compares the other way round.
(define (%matched-by? who (same? strict) (items strict) (x lazy-memo))
  (if (pair? items)
      (%unpair (head tail items)
        (if (same? head x) #t (%matched-by? who same? tail x)))
      (%at-end who items #f)))

;; (alist-delete key entries [same?]): the entries whose car is not equal? to key.
(define (alist-delete (key lazy-memo) (entries strict) . options)
  (let (((same? strict) (%optional 'alist-delete options equal?)))
    (%check-comparison 'alist-delete same?)
    (%filter 'alist-delete
             (lambda ((entry strict))
               (%check-entry 'alist-delete entry)
               (not (same? key (car entry))))
             entries)))

;; Another name for filter.
(define filter! filter)

;; Another name for remove.
(define remove! remove)

;; Another name for partition.
(define partition! partition)

;; Another name for take-while.
(define take-while! take-while)

;; Another name for span.
(define span! span)

;; Another name for break.
(define break! break)

;; Another name for delete.
(define delete! delete)

;; Another name for delete-duplicates.
(define delete-duplicates! delete-duplicates)

;; Another name for alist-delete.
(define alist-delete! alist-delete)
