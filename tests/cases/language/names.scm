;; What a top-level name means after a macro, an import or a later definition.
;; runs: lazy by-name strict strict-pairs

;; A name that a macro brings in belongs to that one expansion.
(define-syntax define-counter
  (syntax-rules ()
    ((_ name start)
     (begin (define (name) (set! tally (! (step tally))) tally)
            (define (step n) (+ n 1))
            (define tally start)))))
(define tally 100)
(define-counter low 0)
(define-counter high 10)
(low)
;=> 1
(high)
;=> 11
tally
;=> 100
step
;=> error: unbound variable
(define-syntax define-constant
  (syntax-rules ()
    ((_ name value)
     (begin (define kept value)
            (define-syntax name (syntax-rules () ((_) kept)))))))
(define-constant seven 7)
(define-constant eight 8)
(list (seven) (eight))
;=> (7 8)
(define-syntax define-box
  (syntax-rules ()
    ((_ make open)
     (begin (define (make x) (wrap x))
            (define-record-type box (wrap x) box? (x open))))))
(define-box make-crate open-crate)
(open-crate (make-crate 'tea))
;=> tea

;; An import reaches the code before it.
(define (early) (triple (first-of '(5))))
(define-library (maths) (export triple) (import (scheme base)) (begin (define (triple n) (* 3 n))))
(import (maths) (rename (only (scheme base) car) (car first-of)))
(early)
;=> 15

;; So does a definition of a keyword's name, wherever that code was defined.
(begin (define (pick) (unless #t 'usual 'exception)) (define (other) 'other))
(define (unless test usual exception) (if test exception usual))
(pick)
;=> exception
(begin (define (spin) (while 3)) (define (while n) (* n n)))
(spin)
;=> 9
(define (both) (and 1 2))
(define (and a b) (list a b))
(both)
;=> (1 2)
(define (root) (sqrt anything))
(define-syntax sqrt (syntax-rules () ((_ x) 'x)))
(root)
;=> anything

;; The misuse of a core keyword is an error at once. That of another waits for a definition.
(define (broken) (if))
;=> error: malformed if
(define (broken) (let ((x)) x))
;=> error: malformed let
(define (broken) (case))
;=> error: malformed case
(define (broken) (do (x) (#t)))
;=> error: malformed do
(define (hopeful) (for 1 2))
(hopeful)
;=> error: malformed for
(define (for a b) (+ a b))
(hopeful)
;=> 3
