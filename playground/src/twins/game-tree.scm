(set! nodes-built 0)
(define game (game-tree '(1 2)))

(report "From (1 2), move to " (position (car (filter losing? (branches game)))))
(report "Nodes built to find that: " nodes-built)
