;; The written form of data.
;; runs: strict lazy
(define (parse text) (read (open-input-string text)))
(write (parse " (a . (b . (\"c\" #\\d #(1.5 #u8(2)) . e))) ignored"))
;=> (a b "c" #\d #(1.5 #u8(2)) . e)
(parse "; line\n #| block #| nested |# |# (1 #;(2 3) #; #; 4 5 6)")
;=> (1 6)
(eof-object? (parse " ; nothing\n"))
;=> #t
(equal? (parse "('a `(,b ,@c))") '((quote a) (quasiquote ((unquote b) (unquote-splicing c)))))
;=> #t
(parse "(#b-101 #o17 #xFf #d9 #e1.5 #i3/4 #x#e10 1e2 -.5 +5)")
;=> (-5 15 255 9 3/2 0.75 16 100.0 -0.5 5)
(map symbol? (parse "(+ - ... ->x +a .b a.b <=? λ)"))
;=> (#t #t #t #t #t #t #t #t #t)
(write (map symbol->string (parse "(|a b| |\\x41;\\|| ||)")))
;=> ("a b" "A|" "")
(parse "(Up #!fold-case Up #\\SPACE #!no-fold-case Up)")
;=> (Up up Up)
(map char->integer (string->list "\a\b\t\n\r\"\\\x3bb;"))
;=> (7 8 9 10 13 34 92 955)
(write (parse "\"joined \\  \n   up\""))
;=> "joined up"
(map (lambda (text) (guard (problem ((read-error? problem) 'refused)) (parse text)))
     '(")" "(1 . 2 3)" "\"open" "#\\nonesuch" "#(1"))
;=> (refused refused refused refused refused)

;; write shows what read takes back, and display shows text as it is.
(define sample '("a\"b\\" #\c #\space sym (1 . 2) #("v" #\w) #t ()))
(write sample)
;=> ("a\"b\\" #\c #\space sym (1 . 2) #("v" #\w) #t ())
(write-simple sample)
;=> ("a\"b\\" #\c #\space sym (1 . 2) #("v" #\w) #t ())
(display sample)
;=> (a"b\ c sym (1 . 2) #(v w) #t ())
(write (map string->symbol '("" "12" "a(b" "plain")))
;=> (|| |12| |a(b| plain)
(write '(1.0 -0.25 +inf.0 +nan.0 1/3))
;=> (1.0 -0.25 +inf.0 +nan.0 1/3)
