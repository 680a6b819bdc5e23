(load "inner/greets.scm")
