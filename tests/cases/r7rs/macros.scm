;; syntax-rules: patterns, templates and hygiene.
;; runs: strict lazy
(define-syntax arrow
  (syntax-rules (to from)
    ((_ a to b) '(a b))
    ((_ a from b) '(b a))
    ((_ _ _ _) 'unknown)))
(list (arrow 1 to 2) (arrow 1 from 2) (arrow 1 via 2))
;=> ((1 2) (2 1) unknown)
(let ((to 0)) (arrow 1 to 2))
;=> unknown
(define-syntax kind
  (syntax-rules () ((_ 0) 'zero) ((_ "s") 'text) ((_ ()) 'empty) ((_ #(x ...)) '(vector x ...)) ((_ (a . b)) 'b)))
(list (kind 0) (kind "s") (kind ()) (kind #(1 2)) (kind (1 2 3)))
;=> (zero text empty (vector 1 2) (2 3))

;; Ellipses
(define-syntax ends (syntax-rules () ((_ first middle ... last) '(last #(middle ...) first))))
(list (ends 1 2) (ends 1 2 3 4))
;=> ((2 #() 1) (4 #(2 3) 1))
(define-syntax dotted (syntax-rules () ((_ (item ... . tail)) '(tail item ...))))
(list (dotted (1 2 . 3)) (dotted (1 2)))
;=> ((3 1 2) (() 1 2))
(define-syntax table (syntax-rules () ((_ unit (key value ...) ...) '(((value unit) ... key) ...))))
(table kg (a 1 2) (b) (c 3))
;=> (((1 kg) (2 kg) a) (b) ((3 kg) c))
(define-syntax flatten (syntax-rules () ((_ ((leaf ...) ...) ...) '(leaf ... ... ...))))
(flatten ((1 2) (3)) () ((4)))
;=> (1 2 3 4)
(define-syntax own-dots (syntax-rules etc () ((_ item etc) '(item etc ...))))
(own-dots 1 2)
;=> (1 2 ...)
(define-syntax define-quoter
  (syntax-rules ()
    ((_ name tag) (define-syntax name (syntax-rules () ((_ item (... ...)) '(tag item (... ...))))))))
(define-quoter fruit apple)
(fruit pear plum)
;=> (apple pear plum)

;; A macro's own variables do not capture the user's.
(define-syntax twice-plus (syntax-rules () ((_ a b) (let ((n a)) (+ n n b)))))
(let ((n 100)) (twice-plus 1 n))
;=> 102

;; The user's variables do not capture a macro's free names.
(let ((+ *) (let 'shadowed)) (twice-plus 3 4))
;=> 10
(let ((else #f)) (cond (else 'taken) (#t 'skipped)))
;=> skipped
(let ((depth 1))
  (define-syntax outer-depth (syntax-rules () ((_) depth)))
  (let ((depth 2)) (list depth (outer-depth))))
;=> (2 1)

;; Each step of a recursive macro makes variables of its own.
(define-syntax gather
  (syntax-rules ()
    ((_ () name ...) (list name ...))
    ((_ (first more ...) name ...) (let ((value first)) (gather (more ...) value name ...)))))
(gather (1 2 3))
;=> (3 2 1)
(define-syntax define-hidden (syntax-rules () ((_ get n) (begin (define secret n) (define (get) secret)))))
(let () (define secret 0) (define-hidden one 1) (define-hidden two 2) (list secret (one) (two)))
;=> (0 1 2)

;; Local macros
(define (pick) 'procedure)
(let-syntax ((pick (syntax-rules () ((_) 'macro)))
             (relay (syntax-rules () ((_) (pick)))))
  (list (pick) (relay)))
;=> (macro procedure)
(letrec-syntax ((even-count (syntax-rules () ((_) #t) ((_ x more ...) (odd-count more ...))))
                (odd-count (syntax-rules () ((_) #f) ((_ x more ...) (even-count more ...)))))
  (list (even-count a b) (even-count a b c)))
;=> (#t #f)
(let ((gather list)) (gather 1 2))
;=> (1 2)

;; Errors
(define-syntax one-only (syntax-rules () ((_ x) x) ((_ x ...) (syntax-error "one form is enough"))))
(one-only 5)
;=> 5
(one-only 5 6)
;=> error: one form is enough
(guard (problem (#t 'refused)) (eval '(ends 1) (interaction-environment)))
;=> refused
