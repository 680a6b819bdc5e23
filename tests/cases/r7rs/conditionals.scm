;; Conditionals, sequencing, iteration and quotation.
;; runs: strict lazy
(list (if '() 'yes 'no) (if 0 'yes 'no) (if #f 'yes 'no) (if #t 'yes))
;=> (yes yes no yes)
(cond ((= 1 2) 'first) ((= 1 1) (display "chose ") 'second) (else 'third))
;=> chose second
(list (cond (#f) ((+ 1 1))) (cond ((memv 2 '(1 2 3)) => length)) (cond (#f 1) (else 2)))
;=> (2 2 2)
(define (classify key)
  (case key
    ((0 1) 'bit)
    ((#\y yes) 'consent)
    ((10 20) => -)
    (else => list)))
(map classify '(1 #\y yes 20 1.0))
;=> (bit consent consent -20 (1.0))
(case (begin (display "once ") 3) ((1) 'one) ((2) 'two) (else 'many))
;=> once many
(list (and) (and 1 2) (and 1 #f (car '())))
;=> (#t 2 #f)
(list (or) (or #f #f) (or #f 2 (car '())))
;=> (#f #f 2)
(begin (when (< 1 2) (display "a") (display "b")) (when (> 1 2) (display "c")) 'end)
;=> ab end
(begin (unless (< 1 2) (display "a")) (unless (> 1 2) (display "b") (display "c")) 'end)
;=> bc end
(do ((n 1 (* n 3)) (steps 0 (+ steps 1)) (limit 100)) ((> n limit) (list n steps)))
;=> (243 5)
(do ((a 1 b) (b 2 a) (turns 0 (+ turns 1))) ((= turns 3) (display "!") 'end) (display a))
;=> 121! end

;; Each turn of a loop has bindings of its own.
(do ((i 0 (+ i 1)) (getters '() (cons (lambda () i) getters)))
    ((= i 3) (map (lambda (get) (get)) getters)))
;=> (2 1 0)
(cond-expand (r7rs 'standard) (else 'other))
;=> standard
(cond-expand (no-such-feature 1) ((and r7rs (not r7rs)) 2) ((or no-such-feature (and)) 3))
;=> 3
(cond-expand ((library (no such library)) 1) ((library (scheme base)) 2) (else 3))
;=> 2
(cond-expand ((or) (define expanded 'wrong)) (else (define expanded 'right)))
expanded
;=> right
(and (memq 'r7rs (features)) (memq 'ratios (features)) #t)
;=> #t

;; Quotation
(list (quote (+ 1 2)) (car ''a) (car '`a) (car ',a) (car ',@a))
;=> ((+ 1 2) quote quasiquote unquote unquote-splicing)
(let ((n 2) (more '(3 4))) `(1 ,n ,@more ,@'() (,n) . ,n))
;=> (1 2 3 4 (2) . 2)
(let ((more '(3 4))) `#(1 ,(+ 1 1) ,@more))
;=> #(1 2 3 4)
(quasiquote (1 (unquote (+ 1 1)) (unquote-splicing (list 3))))
;=> (1 2 3)
(let ((n 5)) (equal? `(outer `(inner ,(later ,n ,@(list n n)))) '(outer `(inner ,(later 5 5 5)))))
;=> #t
(let ((list 'shadowed) (cons 'shadowed) (append 'shadowed)) `(,list ,@'(1) end))
;=> (shadowed 1 end)
