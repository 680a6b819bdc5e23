#lang lazy
;; runs: lazy
;; Top-level expressions of many types are printed with and without forcing.

(define (same x) x)
(define (add a b) (+ a b))
(define answer (* 6 7))

42
"plain string"
#\z
'symbol
'(a (b . c) "d")
''twice
'()
#t
(+ 1/2 1/3)
(* 1.5 4)
(add 1 2)
(! answer)
(! (same 'forced))
(list 1 2 3)
(cons 1 2)
(!! (list (add 1 1) (list (same "x") (same #\y))))
(!! (cons (add 1 2) (add 3 4)))
(string-append "con" (same "cat"))
(< answer 50)
(void)
same
(! (if (> answer 0) 'positive 'negative))
(number->string answer 2)
