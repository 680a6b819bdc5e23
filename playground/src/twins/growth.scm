;; Each sample is worked out from the one before.
(take 3 unchecked)

(take 3 limited)
