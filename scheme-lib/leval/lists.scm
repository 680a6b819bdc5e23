;;; Lists for lazy programs
;;;
;;; Each procedure reads no more of its lists than the part of its result that is used needs.

;; (list-of expression clause ...)
;; The list of the expression's values. The clause (x in items) lets x be each element in turn, (x
;; is value) names a value, and any other clause is a test. In place of x you may write a pattern of
;; match, and what does not fit it is skipped.
(define-syntax list-of
  (syntax-rules ()
    ((_ expression clause ...) (%gather expression '() clause ...))))

;; The second operand gives the list of the values that come after these.
(define-syntax %gather
  (syntax-rules (in is)
    ((_ expression later)
     (let ((value expression)) (cons value later)))
    ((_ expression later (x in source) clause ...)
     (let next (((items strict) source))
       (cond ((pair? items)
              (%unpair (head tail items)
                (%gather expression (next tail) (x is head) clause ...)))
             ((null? items) later)
             (else (%at-end 'list-of items #f)))))
    ((_ expression later ((kind . parts) is value) clause ...)
     (match value ((kind . parts) (%gather expression later clause ...)) (_ later)))
    ((_ expression later (x is value) clause ...)
     (let ((x value)) (%gather expression later clause ...)))
    ((_ expression later test clause ...)
     (if test (%gather expression later clause ...) later))))

;; The totals that fold-left passes through. For the list (a b), they are initial, (f initial a) and
;; (f (f initial a) b).
(define (scan-left f initial items)
  (let next (((total lazy-memo) initial) (items items))
    (%cons-once total
                (let (((items strict) items))
                  (if (pair? items)
                      (%unpair (head tail items)
                        (let ((total (f total head)))
                          (next total tail)))
                      (%at-end 'scan-left items '()))))))

;; The list itself, then the list without its first element, and so on down to the empty list.
(define (tails items)
  (cons items
        (let (((items strict) items))
          (if (pair? items)
              (%unpair (head tail items) (tails tail))
              (%at-end 'tails items '())))))

;; The empty list, then the list of the first element, then of the first two, and so on.
(define (inits items)
  (let ((whole (list-copy items)))
    (let next (((count strict) 0) (items whole))
      (cons (list-head whole count)
            (let (((items strict) items))
              (if (pair? items)
                  (%unpair (head tail items) (next (+ count 1) tail))
                  (%at-end 'inits items '())))))))

(define-strict (%check-size who size)
  (%check who (lambda (n) (and (exact-integer? n) (> n 0))) "an exact integer above zero" size))

;; Cuts a list into lists of size elements. The last may be shorter.
(define (chunks (size strict) (items strict))
  (define (short tail) (%at-end 'chunks tail '()))
  (%check-size 'chunks size)
  (let next (((items strict) items))
    (if (pair? items)
        (cons (%take 'chunks size items short) (next (%drop 'chunks size items short)))
        (short items))))

;; The list of every run of size neighbouring elements. (windows 2 '(a b c)) is ((a b) (b c)).
(define (windows (size strict) (items strict))
  (define (short tail) (%at-end 'windows tail '()))
  (%check-size 'windows size)
  (let next (((ahead strict) (%drop 'windows (- size 1) items short)) (items items))
    (if (pair? ahead)
        (%unpair (newest further ahead)
          (%unpair (oldest others items)
            (cons (%take 'windows size items short) (next further others))))
        (short ahead))))

;; Turns a list of rows into the list of their columns. A row that is too short for a column is left
;; out of that column.
(define (transpose (rows strict))
  (let (((rows strict) (%filter 'transpose (%has-elements 'transpose) rows)))
    (if (null? rows)
        '()
        (cons (map car rows) (transpose (map cdr rows))))))

(define-strict (%has-elements who)
  (lambda ((items strict)) (or (pair? items) (%at-end who items #f))))

;; Cuts a list into runs of neighbours for which key gives equal? results.
(define (group-adjacent key (items strict))
  (define (keyed (items strict))
    (if (pair? items)
        (%unpair (head tail items)
          (let ((entry (%cons-once head (key head))))
            (%cons-once entry (keyed tail))))
        (%at-end 'group-adjacent items '())))
  (let next (((entries strict) (keyed items)))
    (if (pair? entries)
        (%unpair (first others entries)
          (define (belongs? entry) (equal? (cdr entry) (cdr first)))
          (cons (cons (car first) (map car (take-while belongs? others)))
                (next (drop-while belongs? others))))
        '())))

;; Merges two lists that are sorted by less? into one. Duplicates stay, and a tie goes to left.
(define (merge less? (left strict) right)
  (let next (((left strict) left) ((right strict) right))
    (cond ((not (pair? left)) (%at-end 'merge left (%checked-start 'merge right)))
          ((not (pair? right)) (%at-end 'merge right left))
          (else (%unpair (a after-a left)
                  (%unpair (b after-b right)
                    (if (less? b a)
                        (%cons-once b (next left after-b))
                        (%cons-once a (next after-a right)))))))))

(define-strict (%checked-start who items)
  (if (pair? items) items (%at-end who items '())))

;; Merges a list of sorted lists, which may be infinitely many. The lists must come in the order of
;; their first elements. Duplicates stay, and a tie goes to the earlier list.
(define (merge-all less? (lists strict))
  ;; The heap holds what is left of the lists that have been started, each with its number. Only
  ;; once the newest of them has given an element can the next list be due.
  (define (before? (a strict) (b strict))
    (if (< (car a) (car b))
        (not (less? (cadr b) (cadr a)))
        (less? (cadr a) (cadr b))))
  (define (with (heap strict) (number strict) (items strict))
    (if (pair? items)
        (%heap-add before? heap (%cons number items))
        (%at-end 'merge-all items heap)))
  (define (start (heap strict) (number strict) (lists strict))
    (cond ((not (pair? lists)) (next heap (%at-end 'merge-all lists #f) '()))
          (else (%unpair (items others lists)
                  (if (null? items)
                      (start heap number others)
                      (next (with heap number items) number others))))))
  (define (next (heap strict) (newest strict) lists)
    (if (null? heap)
        '()
        (%unpair (number items (%heap-first heap))
          (%unpair (head tail items)
            (%cons-once head
                        (let (((heap strict) (with (%heap-rest before? heap) number tail)))
                          (if (eqv? number newest)
                              (start heap (+ newest 1) lists)
                              (next heap newest lists))))))))
  (start '() 0 lists))

;; Every list (x y) of an element of xs and one of ys. They come diagonal by diagonal, so each is
;; reached even if both lists are infinite.
(define (pairs-of (xs strict) ys)
  ;; A row is a pair of an x and the ys that it has yet to meet. Each round takes one step along
  ;; every row, and then starts a new one.
  (define (step (rows strict) (stepped strict) xs (ys strict))
    (cond ((pair? rows)
           (%unpair (row others rows)
             (%unpair (x partners row)
               (if (pair? partners)
                   (%unpair (y later partners)
                     (%cons-once (list x y) (step others (%cons (cons x later) stepped) xs ys)))
                   (step others (%at-end 'pairs-of partners stepped) xs ys)))))
          ((pair? xs)
           (%unpair (x others xs)
             (%unpair (y later ys)
               (%cons-once (list x y)
                           (step (reverse (%cons (cons x later) stepped)) '() others ys)))))
          ((pair? stepped) (step (reverse stepped) '() (%at-end 'pairs-of xs '()) '()))
          (else (%at-end 'pairs-of xs '()))))
  (if (pair? xs)
      (let (((ys strict) (%checked-start 'pairs-of ys)))
        (if (null? ys) '() (step '() '() xs ys)))
      (%at-end 'pairs-of xs '())))
