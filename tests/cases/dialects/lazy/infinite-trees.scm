#lang lazy
;; runs: lazy
;; An infinite tree of structs is searched breadth first and pruned.

(define-struct tree (label left right))

(define (fractions a b)
  (make-tree (/ a b) (fractions a (+ a b)) (fractions (+ a b) b)))

(define (levels queue)
  (let ([t (car queue)])
    (cons (tree-label t)
          (levels (append (cdr queue) (list (tree-left t) (tree-right t)))))))

(define (prune t depth)
  (if (= depth 1)
      (tree-label t)
      (list (tree-label t)
            (prune (tree-left t) (- depth 1))
            (prune (tree-right t) (- depth 1)))))

(define (follow t path)
  (foldl (lambda (step t) (if (eq? step 'l) (tree-left t) (tree-right t))) t path))

(define all (fractions 1 1))

(tree? all)
(!! (take 10 (levels (list all))))
(!! (prune all 3))
(! (tree-label (follow all '(l r r l))))
(! (tree-label (make-tree 'only (/ 1 0) (error "no right branch"))))
