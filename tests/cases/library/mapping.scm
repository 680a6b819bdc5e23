;; Maps and folds, over one list and over several.
;; runs: lazy by-name strict strict-pairs lazy+no-shortcuts strict+right-to-left lazy+force-sequences
(map square '(1 2 3))
;=> (1 4 9)
(map + '(1 2 3) '(10 20) '(100 200 300))
;=> (111 222)
(define (say x) (display x) (newline) x)
(apply + (map say '(1 2 3)))
;=> 1 2 3 6
(for-each say '(a b))
;=> a b
(for-each (lambda (a b) (identity (say (+ a b)))) '(1 2) '(10 20 30))
;=> 11 22
(append-map (lambda (n) (make-list n n)) '(1 0 2))
;=> (1 2 2)
(append-map list '(1 2) '(a b))
;=> (1 a 2 b)
(zip '(1 2 3) '(a b))
;=> ((1 a) (2 b))
(fold-left list 0 '(1 2))
;=> ((0 1) 2)
(fold-left list 0 '(1 2) '(a b))
;=> ((0 1 a) 2 b)
(fold-right list 0 '(1 2))
;=> (1 (2 0))
(fold-right list 0 '(1 2) '(a b))
;=> (1 a (2 b 0))
(fold list 0 '(1 2))
;=> (2 (1 0))
(fold list 0 '(1 2) '(a b))
;=> (2 b (1 a 0))
(list (reduce list 0 '(1 2 3)) (reduce + 0 '(7)) (reduce + 0 '()))
;=> ((3 (2 1)) 7 0)
(fold-left (lambda (total n) (+ total total n)) 0 (make-list 40 1))
;=> 1099511627775
(vector-map + #(1 2 3) #(10 20))
;=> #(11 22)
(vector-for-each say #(1 2))
;=> 1 2
(vector-for-each (lambda (a b) (say (* a b))) #(1 2) #(3 4 5))
;=> 3 8
(string-map char-upcase "abc")
;=> ABC
(string-map (lambda (a b) (if (char<? a b) a b)) "adc" "bb")
;=> ab
(string-for-each say "ab")
;=> a b
(list->string (list #\o #\k))
;=> ok
(list (string-join '("a" "b" "c") "-") (string-length (string-join '("a" "b"))))
;=> (a-b-c 3)
