;; Strings. Indexes count characters, not bytes.
;; runs: strict lazy
(map string? '("" "s" s #\s))
;=> (#t #t #f #f)
(write (list (make-string 3 #\é) (make-string 0 #\z) (string-length (make-string 2))))
;=> ("ééé" "" 2)
(write (list (string) (string #\o #\k)))
;=> ("" "ok")
(map string-length '("" "tree" "a→😀"))
;=> (0 4 3)
(list (string-ref "a→z" 1) (string-ref "a→z" 2))
;=> (→ z)
(guard (problem (#t 'refused)) (string-ref "abc" 3))
;=> refused
(let ((text (string-copy "cat"))) (string-set! text 1 #\ü) text)
;=> cüt
(list (string=? "ab" "ab" "ab") (string=? "ab" "aB"))
;=> (#t #f)
(list (string<? "" "a" "ab" "b") (string<? "a" "a") (string>? "b" "ab" "a") (string>? "a" "ab"))
;=> (#t #f #t #f)
(list (string<=? "a" "a" "b") (string<=? "b" "a") (string>=? "b" "b" "a") (string>=? "a" "b"))
;=> (#t #f #t #f)
(write (list (substring "→planet" 1 5) (substring "planet" 6 6)))
;=> ("plan" "")
(guard (problem (#t 'refused)) (substring "planet" 4 2))
;=> refused
(write (list (string-append) (string-append "sun" "" "flow" "er")))
;=> ("" "sunflower")
(list (string->list "abcd") (string->list "abcd" 2) (string->list "abcd" 1 3) (string->list ""))
;=> ((a b c d) (c d) (b c) ())
(write (list (list->string '(#\h #\i)) (list->string '())))
;=> ("hi" "")
(list (string-copy "planet") (string-copy "planet" 3) (string-copy "planet" 1 5))
;=> (planet net lane)
(let* ((original (string #\a)) (copy (string-copy original))) (string-set! copy 0 #\b) original)
;=> a
(define (edited change!) (let ((text (string-copy "012345"))) (change! text) text))
(edited (lambda (text) (string-copy! text 1 "ab")))
;=> 0ab345
(edited (lambda (text) (string-copy! text 0 "abcd" 2)))
;=> cd2345
(edited (lambda (text) (string-copy! text 4 "aλcd" 1 3)))
;=> 0123λc

;; Overlapping copies, in both directions
(edited (lambda (text) (string-copy! text 2 text 0 4)))
;=> 010123
(edited (lambda (text) (string-copy! text 0 text 2)))
;=> 234545
(guard (problem (#t 'refused)) (edited (lambda (text) (string-copy! text 5 "ab"))))
;=> refused
(edited (lambda (text) (string-fill! text #\x)))
;=> xxxxxx
(edited (lambda (text) (string-fill! text #\x 4)))
;=> 0123xx
(edited (lambda (text) (string-fill! text #\x 1 3)))
;=> 0xx345
(string-map char-upcase "quiet")
;=> QUIET
(string-map (lambda (a b) (if (char<? a b) a b)) "azaz" "mmm")
;=> ama
(begin (string-for-each write "ab") 'end)
;=> #\a#\b end
(begin (string-for-each (lambda (a b) (display a) (display b)) "abc" "12") 'end)
;=> a1b2 end
