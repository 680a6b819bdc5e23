;; Definitions, procedures, local bindings and multiple values.
;; runs: strict lazy
(define size 3)
(begin (set! size (+ size 1)) size)
;=> 4
(define (tagged tag . items) (cons tag items))
(list (tagged 'none) (tagged 'two 1 2))
;=> ((none) (two 1 2))
(list ((lambda () 0)) ((lambda all all)) ((lambda (a b . more) (list b more)) 1 2 3))
;=> (0 () (2 (3)))
(let ((a 1) (b 2)) (let ((a b) (b a)) (list a b)))
;=> (2 1)
(let* ((a 1) (a (+ a 1)) (b (* a 10))) (list a b))
;=> (2 20)
(let* () (define size 'inner) size)
;=> inner
size
;=> 4
(let digits ((n 907) (found '()))
  (if (= n 0) found (digits (quotient n 10) (cons (remainder n 10) found))))
;=> (9 0 7)
(letrec ((keep (lambda (items) (if (null? items) '() (cons (car items) (skip (cdr items))))))
         (skip (lambda (items) (if (null? items) '() (keep (cdr items))))))
  (keep '(a b c d e)))
;=> (a c e)
(letrec* ((side 3) (area (* side side)) (report (lambda () (list area volume))) (volume (* area side)))
  (report))
;=> (9 27)
(let () (begin (define a 1) (define b (+ a 1))) (+ a b))
;=> 3

;; Multiple values
(call-with-values (lambda () (values 1 2 3)) list)
;=> (1 2 3)
(list (call-with-values values list) (call-with-values (lambda () 'one) list) (+ 1 (values 2)))
;=> (() (one) 3)
(let-values (((q r) (floor/ 23 4)) ((first . more) (values 1 2 3)) (all (values 4 5)))
  (list q r first more all))
;=> (5 3 1 (2 3) (4 5))
(let ((a 'outer)) (let-values (((a) (values 'inner)) ((b) (values a))) (list a b)))
;=> (inner outer)
(let*-values (((a b) (values 2 3)) ((a b) (values (+ a b) (* a b)))) (list a b))
;=> (5 6)
(define-values (low high . others) (values 1 9 'x 'y))
(list low high others)
;=> (1 9 (x y))
(let () (define-values (a b) (values 6 7)) (define-values all (values a b)) all)
;=> (6 7)

;; case-lambda takes the first clause that fits.
(define shape
  (case-lambda (() 'point)
               ((side) (list 'square side))
               ((width height) (list 'box width height))
               ((first . more) (list 'polygon more))))
(list (shape) (shape 1) (shape 1 2) (shape 1 2 3))
;=> (point (square 1) (box 1 2) (polygon (2 3)))
(guard (problem (#t 'refused)) ((case-lambda ((a) a) ((a b c) c)) 1 2))
;=> refused

;; Parameters
(define indent (make-parameter 1 (lambda (n) (* n 2))))
(define label (make-parameter 'plain))
(vector (indent) (label))
;=> #(2 plain)
(parameterize ((indent 5) (label 'bold)) (vector (indent) (label)))
;=> #(10 bold)
(parameterize ((indent 5)) (parameterize ((indent 7) (label (indent))) (vector (indent) (label))))
;=> #(14 10)
(begin (call/cc (lambda (leave) (parameterize ((indent 9)) (leave #f)))) (indent))
;=> 2
