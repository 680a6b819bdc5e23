;; Complex numbers as text.
;; runs: strict lazy
'(+i -I 1+i 0+2i 3+0i 1.5+0i 1/2-3/4i 1e2+1e-2i 1+2.i +inf.0i -inf.0+nan.0i 1+0.0i)
;=> (+i -i 1+i +2i 3 1.5 1/2-3/4i 100.0+0.01i 1.0+2.0i 0.0+inf.0i -inf.0+nan.0i 1.0+0.0i)
'(#xa+Bi #x1e+2i #b-1/10+11i #e1.5-.25i #i+i #i1+0i #x#i1-8i)
;=> (10+11i 30+2i -1/2+3i 3/2-1/4i 0.0+1.0i 1.0+0.0i 1.0-8.0i)
(list 2@0 0@2 2@0.0 -2@0.0 1@1 (exact? #e1@1))
;=> (2 0 2.0+0.0i -2.0-0.0i 0.5403023058681398+0.8414709848078965i #t)
(every symbol? '(1+ -1+ + - ->x i 2i 1+2 +ii 1+2j 1@ a@1 +pi))
;=> #t
(list (number->string 255-16i 16) (number->string +2i 36) (string->number "f-ai" 16))
;=> (ff-10i 0+2i 15-10i)
(map string->number '("1+" "1+2" "1/0+i" "#e+inf.0i" "1 +i"))
;=> (#f #f #f #f #f)
(cond-expand (exact-complex 'yes) (else 'no))
;=> yes
(eval '(imag-part (make-polar 2 0)) (environment '(scheme complex)))
;=> 0
