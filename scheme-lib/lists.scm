;;; Lists
;;;
;;; Three habits keep list procedures cheap under every strategy. A parameter that is needed at
;;; once is declared strict, so that no chain of thunks builds up and --by-name computes it once.
;;; A loop closes over whatever does not change. And no loop mentions the list that it started
;;; from, so the pairs behind it can be collected.

;; (%unpair (head tail pair) body ...)
;; Takes both halves of a pair now, and forces neither. As an operand, (car pair) would wait, hold
;; on to the pair, and see whatever happened to it later.
(define-syntax %unpair
  (syntax-rules ()
    ((_ (head tail pair) body ...)
     (let ()
       (define head (car pair))
       (define tail (cdr pair))
       body ...))))

;; What a loop gives when it runs out of pairs: result, provided that the list was proper.
(define (%at-end who (tail strict) result)
  (if (null? tail)
      result
      (%fail who "expected a proper list, but came to:" tail)))

;; The same for a loop that needed more pairs to reach index.
(define (%too-short who tail index)
  (%at-end who tail #f)
  (%fail who "index out of range, as the list is too short:" index))

;; (cons* item ... tail): the items in front of tail. (cons* 1 2 '(3)) is (1 2 3).
(define (cons* item . more)
  (let next ((item item) ((more strict) more))
    (if (null? more)
        item
        (%unpair (head tail more)
          (cons item (next head tail))))))

;; (make-list count [fill]): a list that holds fill count times.
(define (make-list (count strict) . options)
  (%check-count 'make-list count)
  (define fill (%optional 'make-list options #f))
  (let next (((left strict) count))
    (if (= left 0)
        '()
        (%cons-once fill (next (- left 1))))))

;; (iota count [start [step]]): a list of count numbers. The first is start, or 0 if you leave that
;; out. Each is step more than the one before, or 1 more.
(define-strict (iota count . options)
  (%check-count 'iota count)
  (let (((start strict) (if (null? options) 0 (car options)))
        ((step strict) (if (null? options) 1 (%optional 'iota (cdr options) 1))))
    (%check 'iota number? "a number" start)
    (%check 'iota number? "a number" step)
    (let next (((index strict) 0))
      (if (= index count)
          '()
          (%cons-once (+ start (* index step)) (next (+ index 1)))))))

;; A list of new pairs with the same elements. A lazy pair is copied when it is first reached.
(define (list-copy (items strict))
  (if (pair? items)
      (%unpair (head tail items)
        (%cons-once head (list-copy tail)))
      items))

;; The number of elements in a list. It computes none of them.
(define (length (items strict))
  (let walk (((items strict) (%finite 'length items)) ((count strict) 0))
    (if (pair? items)
        (walk (cdr items) (+ count 1))
        (%at-end 'length items count))))

;; A list's elements in the opposite order. It computes none of them.
(define (reverse (items strict))
  (let walk (((items strict) items) ((reversed strict) '()))
    (if (pair? items)
        (%unpair (head tail items)
          (walk tail (cons head reversed)))
        (%at-end 'reverse items reversed))))

;; (append items ...): the elements of all the lists, one list after another.
;; The last list is shared, not copied.
(define (append . lists)
  (if (null? lists)
      '()
      (let join ((front (car lists)) ((others strict) (cdr lists)))
        (if (null? others)
            front
            (%unpair (head tail others)
              (%append 'append front (join head tail)))))))

(define (%append who (front strict) back)
  (let next (((front strict) front))
    (if (pair? front)
        (%unpair (head tail front)
          (cons head (next tail)))
        (%at-end who front back))))

;; (append! items ...): like append, but joins the lists by changing the last pair of each.
(define-strict (append! . lists)
  (cond ((null? lists) '())
        ((null? (cdr lists)) (car lists))
        (else (%splice! (car lists) (apply append! (cdr lists))))))

(define-strict (%splice! front back)
  (if (pair? front)
      (let walk (((pair strict) front))
        ;; Under --by-name each visit would make a new tail, so this one is stored.
        (set-cdr! pair (cdr pair))
        (cond ((pair? (cdr pair)) (walk (cdr pair)))
              (else (set-cdr! pair (%at-end 'append! (cdr pair) back))
                    front)))
      (%at-end 'append! front back)))

;; The element at index, counting from 0.
(define (list-ref (items strict) (index strict))
  (car (%pair-at 'list-ref items index)))

;; Replaces the element at index, counting from 0.
(define-strict (list-set! items index value)
  (set-car! (%pair-at 'list-set! items index) value))

(define-strict (%pair-at who items index)
  (%check-count who index)
  (let walk (((items strict) items) ((left strict) index))
    (cond ((not (pair? items)) (%too-short who items index))
          ((= left 0) items)
          (else (walk (cdr items) (- left 1))))))

;; The first count elements of a list, which must have that many.
(define (list-head items (count strict))
  (%take 'list-head count items (lambda (tail) (%too-short 'list-head tail count))))

;; A list without its first count elements. It must have that many.
(define (list-tail items (count strict))
  (%drop 'list-tail count items (lambda (tail) (%too-short 'list-tail tail count))))

;; The last pair of a list that is not empty.
(define (last-pair (items strict))
  (%check 'last-pair pair? "a list that is not empty" items)
  (let walk (((pair strict) items))
    (let (((tail strict) (cdr pair)))
      (if (pair? tail) (walk tail) pair))))

;; The last element of a list that is not empty.
(define (last (items strict))
  (%check 'last pair? "a list that is not empty" items)
  (let (((pair strict) (last-pair items)))
    (%unpair (head tail pair)
      (%at-end 'last tail head))))

;; The first element of a list.
(define (first (items strict))
  (%check 'first pair? "a list that is not empty" items)
  (car items))

;; The second element of a list.
(define (second (items strict))
  (car (%pair-at 'second items 1)))

;; The third element of a list.
(define (third (items strict))
  (car (%pair-at 'third items 2)))

;; A list without its first element.
(define (rest (items strict))
  (%check 'rest pair? "a list that is not empty" items)
  (cdr items))

;; (map f items ...): the list of the results of calling f on each element. With several lists, f
;; gets one element of each, and the result is as long as the shortest list.
(define (map f (items strict) . more)
  (cond ((null? more)
         (let next (((items strict) items))
           (if (pair? items)
               (%unpair (head tail items)
                 ;; The let keeps the calls of f in order where cons evaluates its operands.
                 (let ((result (f head)))
                   (cons result (next tail))))
               (%at-end 'map items '()))))
        ((null? (cdr more))
         (%unpair (others ignored more)
           (%map-two f items others)))
        (else (map (%spread f) (%rows 'map (cons items more))))))

;; Two lists are common enough to be spared the rows. The second waits until the first has a pair.
(define (%map-two f items others)
  (let next (((items strict) items) (others others))
    (if (pair? items)
        (%unpair (head tail items)
          (let (((others strict) others))
            (if (pair? others)
                (%unpair (other-head other-tail others)
                  (let ((result (f head other-head)))
                    (cons result (next tail other-tail))))
                (%at-end 'map others '()))))
        (%at-end 'map items '()))))

;; (for-each f items ...): calls f on each element in order, and forces each result.
(define (for-each f (items strict) . more)
  (if (null? more)
      (let walk (((items strict) items))
        (if (pair? items)
            (%unpair (head tail items)
              (let (((result strict) (f head)))
                (walk tail)))
            (%at-end 'for-each items (%unspecified))))
      (for-each (%spread f) (%rows 'for-each (cons items more)))))

;; (append-map f items ...): the lists that f gives for the elements, appended.
(define (append-map f (items strict) . more)
  (if (null? more)
      (let next (((items strict) items))
        (if (pair? items)
            (%unpair (head tail items)
              (let (((front strict) (f head)))
                (%append 'append-map front (next tail))))
            (%at-end 'append-map items '())))
      (append-map (%spread f) (%rows 'append-map (cons items more)))))

;; (zip items ...): a list of the first elements, a list of the second, ... until one list ends.
(define (zip items . more)
  (%rows 'zip (cons items more)))

;; A procedure of several lists is the same procedure of one list, their rows.
(define-strict (%rows who lists)
  (let (((halves strict) (%heads-and-tails who lists)))
    (if halves
        (%unpair (heads tails halves)
          (cons heads (%rows who tails)))
        '())))

;; A pair of the list of the lists' heads and the list of their tails, or #f if one has ended.
(define-strict (%heads-and-tails who lists)
  (if (null? lists)
      (%cons '() '())
      (let (((items strict) (car lists)))
        (if (pair? items)
            (%unpair (head tail items)
              (let (((others strict) (%heads-and-tails who (cdr lists))))
                (and others
                     (%unpair (heads tails others)
                       (%cons (cons head heads) (cons tail tails))))))
            (%at-end who items #f)))))

;; A short row is spared apply, which is slow where f must have the elements forced.
(define (%spread f)
  (lambda ((row strict))
    (%unpair (a after-a row)
      (if (null? after-a)
          (f a)
          (%unpair (b after-b after-a)
            (if (null? after-b)
                (f a b)
                (%unpair (c after-c after-b)
                  (if (null? after-c) (f a b c) (apply f row)))))))))

;; (fold-left f initial items ...): combines the elements from the left. For the list (a b) it
;; gives (f (f initial a) b). It forces the result of each call.
(define (fold-left f (initial strict) (items strict) . more)
  (if (null? more)
      (let walk (((total strict) initial) ((items strict) items))
        (if (pair? items)
            (%unpair (head tail items)
              (let (((total strict) (f total head)))
                (walk total tail)))
            (%at-end 'fold-left items total)))
      (fold-left (lambda (total row) (apply f total row))
                 initial
                 (%rows 'fold-left (cons items more)))))

;; (fold-right f initial items ...): combines the elements from the right. For the list (a b) it
;; gives (f a (f b initial)). It reads only as much of the list as f needs.
(define (fold-right f initial (items strict) . more)
  (if (null? more)
      (let next (((items strict) items))
        (if (pair? items)
            (%unpair (head tail items)
              (f head (next tail)))
            (%at-end 'fold-right items initial)))
      (fold-right (%spread-before f) initial (%rows 'fold-right (cons items more)))))

;; (fold f initial items ...): like fold-left, but f gets the element first. For the list (a b) it
;; gives (f b (f a initial)).
(define (fold f (initial strict) (items strict) . more)
  (if (null? more)
      (%fold 'fold f initial items)
      (%fold 'fold (%spread-before f) initial (%rows 'fold (cons items more)))))

;; Like fold, but starts from the first element. Only the empty list gives initial.
(define (reduce f initial (items strict))
  (if (pair? items)
      (%unpair (head tail items)
        (%fold 'reduce f head tail))
      (%at-end 'reduce items initial)))

(define (%fold who f (initial strict) (items strict))
  (let walk (((total strict) initial) ((items strict) items))
    (if (pair? items)
        (%unpair (head tail items)
          (let (((total strict) (f head total)))
            (walk total tail)))
        (%at-end who items total))))

(define (%spread-before f)
  (lambda (row total) (apply f (append row (list total)))))

;; The car of the car of a pair.
(define (caar (pair strict)) (car (car pair)))

;; The car of the cdr of a pair.
(define (cadr (pair strict)) (car (cdr pair)))

;; The cdr of the car of a pair.
(define (cdar (pair strict)) (cdr (car pair)))

;; The cdr of the cdr of a pair.
(define (cddr (pair strict)) (cdr (cdr pair)))

;; The car of the car of the car of a pair.
(define (caaar (pair strict)) (car (car (car pair))))

;; The car of the car of the cdr of a pair.
(define (caadr (pair strict)) (car (car (cdr pair))))

;; The car of the cdr of the car of a pair.
(define (cadar (pair strict)) (car (cdr (car pair))))

;; The car of the cdr of the cdr of a pair.
(define (caddr (pair strict)) (car (cdr (cdr pair))))

;; The cdr of the car of the car of a pair.
(define (cdaar (pair strict)) (cdr (car (car pair))))

;; The cdr of the car of the cdr of a pair.
(define (cdadr (pair strict)) (cdr (car (cdr pair))))

;; The cdr of the cdr of the car of a pair.
(define (cddar (pair strict)) (cdr (cdr (car pair))))

;; The cdr of the cdr of the cdr of a pair.
(define (cdddr (pair strict)) (cdr (cdr (cdr pair))))

;; The car of the car of the car of the car of a pair.
(define (caaaar (pair strict)) (car (car (car (car pair)))))

;; The car of the car of the car of the cdr of a pair.
(define (caaadr (pair strict)) (car (car (car (cdr pair)))))

;; The car of the car of the cdr of the car of a pair.
(define (caadar (pair strict)) (car (car (cdr (car pair)))))

;; The car of the car of the cdr of the cdr of a pair.
(define (caaddr (pair strict)) (car (car (cdr (cdr pair)))))

;; The car of the cdr of the car of the car of a pair.
(define (cadaar (pair strict)) (car (cdr (car (car pair)))))

;; The car of the cdr of the car of the cdr of a pair.
(define (cadadr (pair strict)) (car (cdr (car (cdr pair)))))

;; The car of the cdr of the cdr of the car of a pair.
(define (caddar (pair strict)) (car (cdr (cdr (car pair)))))

;; The car of the cdr of the cdr of the cdr of a pair.
(define (cadddr (pair strict)) (car (cdr (cdr (cdr pair)))))

;; The cdr of the car of the car of the car of a pair.
(define (cdaaar (pair strict)) (cdr (car (car (car pair)))))

;; The cdr of the car of the car of the cdr of a pair.
(define (cdaadr (pair strict)) (cdr (car (car (cdr pair)))))

;; The cdr of the car of the cdr of the car of a pair.
(define (cdadar (pair strict)) (cdr (car (cdr (car pair)))))

;; The cdr of the car of the cdr of the cdr of a pair.
(define (cdaddr (pair strict)) (cdr (car (cdr (cdr pair)))))

;; The cdr of the cdr of the car of the car of a pair.
(define (cddaar (pair strict)) (cdr (cdr (car (car pair)))))

;; The cdr of the cdr of the car of the cdr of a pair.
(define (cddadr (pair strict)) (cdr (cdr (car (cdr pair)))))

;; The cdr of the cdr of the cdr of the car of a pair.
(define (cdddar (pair strict)) (cdr (cdr (cdr (car pair)))))

;; The cdr of the cdr of the cdr of the cdr of a pair.
(define (cddddr (pair strict)) (cdr (cdr (cdr (cdr pair)))))
