;; Each sample of the position needs an earlier one of the velocity.
(take 4 position)

(take 3 tea)
