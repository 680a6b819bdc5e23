;; A walk that is entered again takes nothing that it met the first time for a cycle.
;; runs: lazy
;; heavy
(define again #f)
(define (choice first) (call/cc (lambda ((k strict)) (set! again k) first)))
(define (row middle end) (append (iota 3000) (list middle) (iota 3000) end))
(define (twice first second)
  (let (((rounds strict) (vector 0)))
    (display (first))
    (newline)
    (vector-set! rounds 0 (+ (vector-ref rounds 0) 1))
    (when (= (vector-ref rounds 0) 1) (again second))))
(twice (lambda () (equal? (row (choice 0) '(a)) (row 0 '(b)))) 0)
;=> #f #f
(twice (lambda () (equal? (row (choice 0) '(a)) (row 1 '(a)))) 1)
;=> #f #t
;; A cycle is still found.
(define (ring middle) (letrec ((whole (row middle whole))) whole))
(twice (lambda () (equal? (ring (choice 0)) (ring 0))) 0)
;=> #t #t
(twice (lambda () (list-ref (!! (ring (choice 'old))) 3000)) 'new)
;=> old new
;; The first pass leaves before the end, which the second must reach.
(define leave #f)
(define leaves? #t)
(define last-element (list (if leaves? (leave 'left) 0) (display "reached ")))
(twice (lambda ()
         (call/cc (lambda ((k strict))
                    (set! leave (lambda (x) (set! leaves? #f) (k x)))
                    (length (!! (row (choice 0) last-element))))))
       1)
;=> left reached 6003
(twice (lambda () (list? (append (iota 3000) (choice (iota 3000))))) (append (iota 3000) 'dotted))
;=> #t #f
(twice (lambda () (vector-ref (list->vector (row (choice 'old) '())) 3000)) 'new)
;=> old new
(twice (lambda () (apply + (append (iota 3000) (choice '(1))))) '(2 3))
;=> 4498501 4498505
(define table (make-equal-hash-table))
(hash-table-set! table '(1 old) 'first)
(hash-table-set! table '(1 new) 'second)
(twice (lambda () (hash-table-ref/default table (list 1 (choice 'old)) 'missing)) 'new)
;=> first second
