;;; MIT Scheme: lists, streams, strings and tables

;; A list without its last element.
(define-strict (except-last-pair items)
  (%check 'except-last-pair pair? "a list that is not empty" items)
  (drop-right items 1))

;; Like except-last-pair, but may change items.
(define-strict (except-last-pair! items)
  (%check 'except-last-pair! pair? "a list that is not empty" items)
  (drop-right! items 1))

;; The elements from index start up to, but not including, index end.
(define-strict (sublist items start end)
  (%check-count 'sublist end)
  (list-tail (list-head items end) start))

;; The list of (f 0), (f 1), ..., with count elements. Under --strict, the last is computed first.
(define-strict (make-initialized-list count f)
  (%check-count 'make-initialized-list count)
  (let build (((left strict) count) ((items strict) '()))
    (if (= left 0) items (build (- left 1) (cons (f (- left 1)) items)))))

;; (make-vector size [fill]): a new vector with fill, by default #f, in every place.
(define-strict (make-vector size . options)
  (%base:make-vector size (%optional 'make-vector options #f)))

;; The vector of (f 0), (f 1), ..., with count elements.
(define-strict (make-initialized-vector count f)
  (%check-count 'make-initialized-vector count)
  (list->vector (map f (iota count))))

;; A new vector of the elements from index start up to, but not including, index end.
(define-strict (subvector items start end) (vector-copy items start end))

;; A new vector of the elements before index end.
(define-strict (vector-head items end) (vector-copy items 0 end))

;; A new vector of the elements from index start on.
(define-strict (vector-tail items start) (vector-copy items start))

;; The first element of a vector.
(define-strict (vector-first items) (vector-ref items 0))

;; The entries whose key is not eq? to key.
(define-strict (del-assq key entries) (alist-delete key entries eq?))

;; The entries whose key is not eqv? to key.
(define-strict (del-assv key entries) (alist-delete key entries eqv?))

;; The entries whose key is not equal? to key.
(define-strict (del-assoc key entries) (alist-delete key entries equal?))

;; Another name for sort.
(define merge-sort sort)

;; Like sort, but puts the elements back into the list or the vector.
(define-strict (sort! items less?)
  (let (((sorted strict) (sort items less?)))
    (if (vector? items)
        (vector-copy! items 0 sorted)
        (pair-for-each (lambda (place from) (set-car! place (car from))) items (list-copy sorted)))
    items))

;; How many elements a finite stream has.
(define-strict (stream-length s)
  (stream-accumulate (lambda (total ignored) (+ total 1)) 0 s))

;; Combines the elements of a finite stream with f, from the left.
(define-strict (stream-accumulate f initial s)
  (if (pair? s)
      (stream-accumulate f (f initial (car s)) (stream-cdr s))
      (%at-stream-end 'stream-accumulate s initial)))

;; (string x ...): the text that display shows of each x, joined.
(define-strict (string . items)
  (with-output-to-string (lambda () (for-each display items))))

;; The text that write shows of x.
(define-strict (write-to-string x)
  (with-output-to-string (lambda () (write x))))

;; (string-pad-left text size [char]): text made size long, by padding or cutting it on the left.
(define-strict (string-pad-left text size . options)
  (let* (((padded strict) (string-append (%padding 'string-pad-left text size options) text)))
    (string-tail padded (- (string-length padded) size))))

;; (string-pad-right text size [char]): text made size long, by padding or cutting it on the right.
(define-strict (string-pad-right text size . options)
  (string-head (string-append text (%padding 'string-pad-right text size options)) size))

(define-strict (%padding who text size options)
  (%check who string? "a string" text)
  (%check-count who size)
  (make-string (max 0 (- size (string-length text))) (%optional who options #\space)))

;; The characters before index end.
(define-strict (string-head text end) (string-copy text 0 end))

;; The characters from index start on.
(define-strict (string-tail text start) (string-copy text start))

;; Whether a string has no characters.
(define-strict (string-null? text) (= (string-length text) 0))

;; Whether pattern occurs in text.
(define-strict (substring? pattern text)
  (and (string-contains text pattern) #t))

;; The index at which pattern first occurs in text, from index start on, or #f.
(define-strict (string-search-forward pattern text start)
  (let (((found strict) (string-contains (string-tail text start) pattern)))
    (and found (+ start found))))

;; (char->digit char [radix]): the number that a digit stands for, or #f.
(define-strict (char->digit char . options)
  (string->number (%base:string char) (%optional 'char->digit options 10)))

;; (digit->char digit [radix]): the character for a digit, or #f.
(define-strict (digit->char digit . options)
  (%check-count 'digit->char digit)
  (let (((text strict) (%base:number->string digit (%optional 'digit->char options 10))))
    (and (= (string-length text) 1) (string-ref text 0))))

;; (symbol-append name ...): the symbol whose name is the names of the symbols, joined.
(define-strict (symbol-append . names)
  (string->symbol (apply string-append (map symbol->string names))))

;; (symbol x ...): the symbol whose name is the text that display shows of each x, joined.
(define-strict (symbol . items)
  (string->symbol (apply string items)))

;; Whether the name of one symbol comes before the name of the other.
(define-strict (symbol<? a b)
  (string<? (symbol->string a) (symbol->string b)))

;; The symbol with this name, in small letters.
(define-strict (intern name)
  (string->symbol (string-foldcase name)))

;; Another name for gensym.
(define generate-uninterned-symbol gensym)

;; Another name for make-strong-eqv-hash-table.
(define make-eqv-hash-table make-strong-eqv-hash-table)

;; Another name for make-equal-hash-table.
(define make-string-hash-table make-equal-hash-table)

;; Another name for hash-table-delete!.
(define hash-table/remove! hash-table-delete!)

;; Another name for hash-table-clear!.
(define hash-table/clear! hash-table-clear!)

;; Another name for hash-table-count.
(define hash-table/count hash-table-count)

;; Another name for hash-table-keys.
(define hash-table/key-list hash-table-keys)

;; Another name for hash-table-values.
(define hash-table/datum-list hash-table-values)
