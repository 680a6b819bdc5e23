;; eval and its environments, load and include.
;; runs: strict lazy
(eval '(let ((n 6)) (* n 7)) (environment '(scheme base)))
;=> 42
(eval '(c:char-upcase (car '(#\q))) (environment '(scheme base) '(prefix (scheme char) c:)))
;=> Q
(guard (problem (#t 'refused)) (eval 'car (environment '(only (scheme base) cdr))))
;=> refused
(define mine 10)
(guard (problem (#t 'refused)) (eval 'mine (environment '(scheme base))))
;=> refused
(let ((mine 'local)) (eval 'mine (interaction-environment)))
;=> 10
(begin (eval '(define made 3) (interaction-environment)) 'defined)
;=> defined
made
;=> 3
(eval (list 'apply '+ (list 'quote (list 1 2))) (scheme-report-environment 5))
;=> 3
((eval '(lambda (a b) (if a b 'no)) (null-environment 5)) #t 'yes)
;=> yes
(guard (problem (#t 'refused)) (eval 'car (null-environment 5)))
;=> refused

;; Files of code
(define (save path text) (call-with-output-file path (lambda (port) (write-string text port))))
(save "first.scm" "(define loaded 1) (set! loaded (+ loaded mine))")
(save "second.scm" "(set! loaded (* loaded 2))")
(begin (load "first.scm") loaded)
;=> 11
(begin (load "second.scm" (interaction-environment)) loaded)
;=> 22
(let ((mine 100)) (include "first.scm" "second.scm") loaded)
;=> 202
loaded
;=> 22
(save "loud.scm" "(LIST 'Quiet \"Loud\")")
(include-ci "loud.scm")
;=> (quiet Loud)
