;; A file that is loaded has been read whole, so an operand sees a built-in name that it defines later.
;; runs: lazy no-shortcuts
(load "parts/redefines.scm")
waiting
;=> (9)
