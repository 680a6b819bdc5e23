;; The lazy evaluator's own REPL answers each input, survives errors and ends
;; with its input.
;; runs: strict lazy
(load "../../../scheme-lib/evaluators/lazy.scm")

(define typed
  "(define (unless test usual special) (if test special usual))
   (unless #t (error \"unused\") 'spared)
   (unless #f (error \"Used:\" 1 2) 'spared)
   (begin (display 'printed) (newline))
   ((lambda all all) (+ 1 2) car)
   unless")

(parameterize ((current-input-port (open-input-string typed)))
  (show-line (driver-loop)))
