;; Do two trees have the same leaves in the same order? The obvious answer is to
;; flatten both and compare. Here it is also the efficient one: flattening stops
;; at the first difference, even in a tree that has no end.

(define (fringe tree)
  (let walk ((tree tree) (later '()))
    (cond ((null? tree) later)
          ((pair? tree) (walk (car tree) (walk (cdr tree) later)))
          (else (cons tree later)))))

(define (same-fringe? a b)
  (equal? (fringe a) (fringe b)))

;; A tree with 2^depth leaves, numbered from `first`.
(define (full-tree depth first)
  (if (= depth 0)
      first
      (list (full-tree (- depth 1) first)
            (full-tree (- depth 1) (+ first (expt 2 (- depth 1)))))))

(define (report label answer)
  (display label)
  (display (if answer "same" "different"))
  (newline))

(report "Two shapes, eight leaves: " (same-fringe? (full-tree 3 1) '(1 (2 (3 4 5)) ((6) 7) 8)))
(report "2^100 leaves against 4:   " (same-fringe? (full-tree 100 1) '((1 2) (3 5))))
(report "An endless list:          " (same-fringe? integers (full-tree 5 1)))
