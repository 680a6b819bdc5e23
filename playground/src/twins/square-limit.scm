;; One step towards the right, with a figure of a single line.
(paint (rightwards (segments->painter (list (segment (vect 0 0) (vect 1 1)))) 1))
