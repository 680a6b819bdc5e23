;; Only the first three of the 16 leaves are ever looked at.
(same-fringe? (full-tree 4 1) '((1 2) 5))
