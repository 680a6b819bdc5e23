;; The lazy evaluator follows leval's evaluation rules, whatever its host's strategy.
;; runs: strict lazy
;; heavy
(load "../../../scheme-lib/evaluators/lazy.scm")

(define env (make-global-environment))

(define (try expr)
  (guard (problem (#t (write (cons (error-object-message problem)
                                   (error-object-irritants problem)))))
    (write (printable (actual-value expr env))))
  (newline))

(for-each
 try
 '((define (note x) (display x) (display " ") x)
   (define (same x) x)
   ;; Operands of compound procedures wait; those of primitives run left to right.
   ((lambda (a b) a) 'kept (error "unused"))
   (let ((a (note 1)) (b (note 2))) (+ b a b))
   (list (note 3) (note 4))
   ((same (same -)) 5)
   ;; Definitions, assignments and sequences do not force.
   (define waiting (same (note 'forced)))
   (begin (set! waiting (same waiting)) 'assigned)
   (let ((x (note 'skipped))) x 'done)
   ;; `and` and `or` force all but the last.
   (begin (and (same (note 'a)) (same (note 'b))) (or (same #f) (same (note 'c))) 'done)
   (list (if (same #f) 1) (cond ((same #f) 1)))
   ;; A thunk reads variables when it is forced, and only once.
   (let ((n 1)) (let ((seen n)) (set! n 2) (+ seen 0) (set! n 3) seen))
   ;; Internal definitions
   (let ((x 1)) (define y x) (if #t (define x 2)) y)
   (let () (define y (same x)) (cond (#t (define x 2))) y)
   ;; A value that needs itself, and a forcing that is cut short.
   (define knot (same (* 2 knot)))
   knot
   (define later (same (+ missing 1)))
   later
   later
   (define missing 9)
   later
   ;; Rest arguments wait too.
   ((lambda all (length all)) (error "unused") 2)
   ((lambda all (apply + all)) (note 1) (note 2))
   ((lambda all (equal? all '(3 4))) (+ 1 2) 4)
   ;; Pairs as procedures make lists lazy.
   (begin (define (cons head tail) (lambda (pick) (pick head tail)))
          (define (car pair) (pair (lambda (head tail) head)))
          (define (cdr pair) (pair (lambda (head tail) tail)))
          (define (doubling n) (cons n (doubling (* 2 n))))
          (define (nth items n) (if (= n 0) (car items) (nth (cdr items) (- n 1))))
          (nth (doubling 1) 40))))
