;; Nim, played from its whole game tree. The tree is described in full, with no
;; thought of search, and only the branches that the player looks at are built.
;;
;; A move takes any number of stones from one heap. Who cannot move has lost.

(define (moves heaps)
  (if (null? heaps)
      '()
      (append (map (lambda (left) (cons left (cdr heaps))) (iota (car heaps)))
              (map (lambda (others) (cons (car heaps) others)) (moves (cdr heaps))))))

;; At a shell, add --lazy to tell leval that the count is delayed on purpose.
(define nodes-built 0)

(define (game-tree heaps)
  (set! nodes-built (+ nodes-built 1))
  (cons heaps (map game-tree (moves heaps))))

(define position car)
(define branches cdr)

;; `any` stops at the first good move, and the other branches stay unbuilt.
(define (winning? tree) (any losing? (branches tree)))
(define (losing? tree) (not (winning? tree)))

(define (tree-size tree)
  (fold-left + 1 (map tree-size (branches tree))))

(define (report label value)
  (display label)
  (display value)
  (newline))

(define game (game-tree '(1 3 4)))

(report "From (1 3 4), move to " (position (car (filter losing? (branches game)))))
(report "Nodes built to find that: " nodes-built)
(report "Nodes in the whole tree:  " (tree-size game))

;; heavy
