;; The first solution for 4 queens. The search for the other one never runs.
(car (solutions 4))
