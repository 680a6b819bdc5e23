;; A wrong argument gets an error that names the procedure that was called.
;; runs: lazy by-name strict strict-pairs
(length '(1 2 . 3))
;=> error: length: expected a proper list
(reverse 5)
;=> error: reverse: expected a proper list
(append 1 '(2))
;=> error: append: expected a proper list
(map inc 5)
;=> error: map: expected a proper list
(for-each + '(1) 5)
;=> error: for-each: expected a proper list
(filter odd? 5)
;=> error: filter: expected a proper list
(fold-left + 0 '(1 . 2))
;=> error: fold-left: expected a proper list
(list-ref '(a b) 2)
;=> error: list-ref: index out of range
(list-ref '(a b) -1)
;=> error: list-ref: expected an exact integer
(list-tail '(a b) 3)
;=> error: list-tail: index out of range
(length (list-head '(a b) 3))
;=> error: list-head: index out of range
(take 1.5 '(a b))
;=> error: take: expected an exact integer
(drop '(a b) -1)
;=> error: drop: expected an exact integer
(iota -1)
;=> error: iota: expected an exact integer
(make-list 1 2 3)
;=> error: make-list: too many arguments
(last '())
;=> error: last: expected a list that is not empty
(assq 'a '(1))
;=> error: assq: expected each entry to be a pair
(sort '(2 1) 5)
;=> error: sort: expected a procedure
(sort 5 <)
;=> error: sort: expected a proper list
(list->string '(1))
;=> error: list->string: expected a character
(vector-map inc '(1))
;=> error: vector-map: expected a vector
(string-join '("a" b))
;=> error: string-join: expected a string
(stream-car the-empty-stream)
;=> error: stream-car: expected a stream that is not empty
(stream-ref (stream 1) 1)
;=> error: stream-ref: index out of range
(stream-head (stream 1) 2)
;=> error: stream-head: index out of range
(hash-table-set! '() 1 2)
;=> error: hash-table-set!: expected a hash table
