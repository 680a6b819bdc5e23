;;; Racket: lists and mutable pairs

;; The empty list.
(define null '())

;; The empty list.
(define empty '())

;; (empty? x): whether x is the empty list.
(define empty? null?)

;; (cons? x): whether x is a pair.
(define cons? pair?)

;; (list* x ... tail): like list, but the last argument is the tail.
(define list* cons*)

;; (mcons head tail): a mutable pair. In leval that is an ordinary pair.
(define mcons cons)

;; (mcar pair): the first half of a mutable pair.
(define mcar car)

;; (mcdr pair): the second half of a mutable pair.
(define mcdr cdr)

;; (set-mcar! pair x): makes x the first half of a mutable pair.
(define set-mcar! set-car!)

;; (set-mcdr! pair x): makes x the second half of a mutable pair.
(define set-mcdr! set-cdr!)

;; (mpair? x): whether x is a pair.
(define mpair? pair?)

;; The fourth element of a list.
(define (fourth (items strict)) (car (%pair-at 'fourth items 3)))

;; The fifth element of a list.
(define (fifth (items strict)) (car (%pair-at 'fifth items 4)))

;; The sixth element of a list.
(define (sixth (items strict)) (car (%pair-at 'sixth items 5)))

;; The seventh element of a list.
(define (seventh (items strict)) (car (%pair-at 'seventh items 6)))

;; The eighth element of a list.
(define (eighth (items strict)) (car (%pair-at 'eighth items 7)))

;; The ninth element of a list.
(define (ninth (items strict)) (car (%pair-at 'ninth items 8)))

;; The tenth element of a list.
(define (tenth (items strict)) (car (%pair-at 'tenth items 9)))

;; (foldl f initial items ...): combines the elements from the left. For the list (a b), it gives (f
;; b (f a initial)).
(define (foldl f initial (items strict) . more)
  (if (null? more)
      (let walk ((total initial) ((items strict) items))
        (if (pair? items)
            (%unpair (head tail items)
              (walk (f head total) tail))
            (%at-end 'foldl items total)))
      (foldl (%spread-before f) initial (%rows 'foldl (cons items more)))))

;; (foldr f initial items ...): combines the elements from the right. For the list (a b), it gives
;; (f a (f b initial)).
(define foldr fold-right)

;; (andmap test items ...): #f as soon as an element fails test, or else the last result.
(define andmap every)

;; (ormap test items ...): the first true result of test on the elements, or #f.
(define ormap any)

;; (range [start] end [step]): the numbers from start up to just before end, step apart. By default
;; start is 0 and step is 1.
(define-strict (range first . more)
  (let (((start strict) (if (null? more) 0 first))
        ((end strict) (if (null? more) first (car more)))
        ((step strict) (if (null? more) 1 (%optional 'range (cdr more) 1))))
    (let next (((number strict) start))
      (if (%is-past? number end step) '() (%cons-once number (next (+ number step)))))))

(define-strict (%is-past? number end step)
  (if (< step 0) (<= number end) (>= number end)))

;; The list (f 0), (f 1), ... with count elements.
(define (build-list (count strict) f)
  (%check-count 'build-list count)
  (map f (iota count)))

;; (remove x items [same?]): the list without the first element that is equal? to x.
(define (remove x (items strict) . options)
  (let (((same? strict) (%optional 'remove options equal?)))
    (let next (((items strict) items))
      (if (pair? items)
          (%unpair (head tail items)
            (if (same? x head) tail (cons head (next tail))))
          (%at-end 'remove items '())))))

;; The list without the first element that is eq? to x.
(define (remq x items) (remove x items eq?))

;; The list without the first element that is eqv? to x.
(define (remv x items) (remove x items eqv?))

;; (remove* unwanted items [same?]): the elements of items that are not equal? to any element of the
;; list unwanted.
(define (remove* unwanted (items strict) . options)
  (let (((same? strict) (%optional 'remove* options equal?)))
    (filter-not (lambda (item) (any (lambda (other) (same? other item)) unwanted)) items)))

;; The elements of items that are not eq? to any element of the list unwanted.
(define (remq* unwanted items) (remove* unwanted items eq?))

;; The elements of items that are not eqv? to any element of the list unwanted.
(define (remv* unwanted items) (remove* unwanted items eqv?))

;; (remove-duplicates items [same?] [#:key key]): the first of each group of equal? elements.
(define (remove-duplicates (items strict) . options)
  (let (((same? strict) (%optional 'remove-duplicates (%without-keywords options) equal?))
        ((key strict) (%keyword-value '#:key options identity)))
    (let next (((items strict) items) ((seen strict) (%empty %set-type same?)))
      (if (pair? items)
          (%unpair (head tail items)
            (let (((more strict) (%trie-with %set-type seen (key head) '())))
              (if (= (set-count more) (set-count seen))
                  (next tail seen)
                  (cons head (next tail more)))))
          (%at-end 'remove-duplicates items '())))))

;; (filter-not unwanted? items): the elements that do not satisfy unwanted?.
(define filter-not %base:remove)

;; (filter-map f items ...): the results of f that are not #f.
(define (filter-map f items . more)
  (filter identity (apply map f items more)))

;; The elements that satisfy test, and the others, as two values.
(define (partition test (items strict))
  (let (((verdicts strict) (map (lambda (item) (cons (test item) item)) items)))
    (%unforced-values (%field-list (map cdr (filter car verdicts))
                                   (map cdr (filter-not car verdicts))))))

;; (findf wanted? items): the first element that satisfies wanted?, or #f.
(define findf find)

;; The list from the first element that satisfies wanted? onwards, or #f.
(define (memf wanted? items)
  (%member 'memf (lambda (ignored item) (wanted? item)) #f items))

;; The first pair in entries whose car satisfies wanted?, or #f.
(define (assf wanted? entries)
  (%assoc 'assf (lambda (ignored key) (wanted? key)) #f entries))

;; (index-of items x [same?]): the index of the first element that is equal? to x, or #f.
(define (index-of items x . options)
  (let (((same? strict) (%optional 'index-of options equal?)))
    (list-index (lambda (item) (same? item x)) items)))

;; The index of the first element that satisfies test, or #f.
(define (index-where items test) (list-index test items))

;; The elements before the first one that fails keep?.
(define (takef items keep?) (take-while keep? items))

;; The list from the first element that fails skip? onwards.
(define (dropf items skip?) (drop-while skip? items))

;; The last count elements.
(define (take-right items count) (list-tail items (- (length items) count)))

;; All but the last count elements.
(define (drop-right items count) (list-head items (- (length items) count)))

;; The first count elements, and the others, as two values.
(define (split-at items count) (values (list-head items count) (list-tail items count)))

;; A copy of a list with x at index.
(define (list-set items index x)
  (append (list-head items index) (cons x (list-tail items (+ index 1)))))

;; A copy of a list, in which the element x at index is replaced by (f x).
(define (list-update items index f) (list-set items index (f (list-ref items index))))

;; The list without the first element that satisfies unwanted?.
(define (remf unwanted? items) (remove #f items (lambda (ignored item) (unwanted? item))))

;; What takef and dropf give, as two values.
(define (splitf-at items test) (values (takef items test) (dropf items test)))

;; (inclusive-range start end [step]): like range, but end may be the last number.
(define-strict (inclusive-range start end . options)
  (let (((step strict) (%optional 'inclusive-range options 1)))
    (let next (((number strict) start))
      (if (if (< step 0) (< number end) (> number end))
          '()
          (%cons-once number (next (+ number step)))))))

;; The first element that is equal? to an earlier one, or #f.
(define (check-duplicates (items strict))
  (let next (((items strict) items) ((seen strict) (set)))
    (and (pair? items)
         (%unpair (head tail items)
           (if (set-member? seen head) head (next tail (set-add seen head)))))))

;; (group-by key items [same?]): groups the elements into lists, one for each result of key,
;; compared with equal?. The groups come in the order of their first elements.
(define (group-by key (items strict) . options)
  (let (((groups strict) (make-hash-table (%optional 'group-by options equal?))))
    (define (add item (keys strict))
      (let* (((its-key strict) (key item))
             ((group strict) (hash-table-ref/default groups its-key '())))
        (hash-table-set! groups its-key (cons item group))
        (if (null? group) (%cons its-key keys) keys)))
    (fold (lambda (its-key later) (cons (reverse (hash-table-ref groups its-key)) later))
          '()
          (%fold 'group-by add '() items))))

;; The lists in a list, appended.
(define (append* lists) (append-map identity lists))

;; The leaves of a tree of pairs, from left to right.
(define (flatten tree)
  (let next (((tree strict) tree) (others '()))
    (cond ((null? tree) others)
          ((pair? tree) (%unpair (head tail tree) (next head (next tail others))))
          (else (cons tree others)))))

;; The elements with separator between each two.
(define (add-between (items strict) separator)
  (if (null? items)
      '()
      (%unpair (head tail items)
        (cons head (append-map (lambda (item) (list separator item)) tail)))))

;; The first element for which measure is least.
(define (argmin measure items) (%best 'argmin < measure items))

;; The first element for which measure is greatest.
(define (argmax measure items) (%best 'argmax > measure items))

(define-strict (%best who better? measure items)
  (%check who pair? "a list that is not empty" items)
  (cdr (reduce (lambda (this best) (if (better? (car this) (car best)) this best))
               #f
               (map (lambda (item) (cons (measure item) item)) items))))

;; (cartesian-product items ...): every list with one element from each of the lists.
(define (cartesian-product . lists)
  (fold-right (lambda (items tails)
                (append-map (lambda (item) (map (lambda (tail) (cons item tail)) tails)) items))
              '(())
              lists))

;; The list of all the orders of the elements. The last element changes most slowly.
(define (permutations (items strict))
  (let next (((reversed strict) (reverse items)) ((ending strict) '()))
    (if (null? reversed)
        (list ending)
        (append-map (lambda ((index strict))
                      (next (append (list-head reversed index) (list-tail reversed (+ index 1)))
                            (cons (list-ref reversed index) ending)))
                    (iota (length reversed))))))

;; The elements in a random order.
(define (shuffle items)
  (map cdr (sort (map (lambda (item) (%cons (random) item)) items) < '#:key car)))

;; (sort items less? [#:key key]): a sorted copy of a list. Ties keep their order.
(define-strict (sort items less? . options)
  (let (((key strict) (%keyword-value '#:key options #f)))
    (%sort items (if key (lambda (a b) (less? (key a) (key b))) less?))))
