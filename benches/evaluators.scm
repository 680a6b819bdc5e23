;; Exercise 4.24: one program on the plain and on the analyzing evaluator.
;;
;;   leval --strict benches/evaluators.scm plain
;;   leval --strict benches/evaluators.scm analyzing

(define choice (cdr (command-line)))

(if (not (member choice '(("plain") ("analyzing"))))
    (error "Name one evaluator: plain or analyzing"))

(load (string-append "../scheme-lib/evaluators/" (car choice) ".scm"))

(define evaluate (if (equal? choice '("plain")) plain-eval analyzing-eval))

;; Calls, derived forms and internal definitions, as in everyday code.
(define program
  '(let ()
     (define (hailstone-steps start)
       (let climb ((n start) (steps 0))
         (cond ((= n 1) steps)
               ((even? n) (climb (quotient n 2) (+ steps 1)))
               (else (climb (+ (* 3 n) 1) (+ steps 1))))))

     (define (insert key tree)
       (define (node left right) (list (car tree) left right))
       (cond ((null? tree) (list key '() '()))
             ((< key (car tree)) (node (insert key (cadr tree)) (caddr tree)))
             ((> key (car tree)) (node (cadr tree) (insert key (caddr tree))))
             (else tree)))

     (define (total tree)
       (if (null? tree)
           0
           (let ((left (total (cadr tree)))
                 (right (total (caddr tree))))
             (+ left (car tree) right))))

     ;; The sum of the distinct step counts of the numbers up to 200.
     (let collect ((n 1) (tree '()))
       (if (> n 200)
           (total tree)
           (collect (+ n 1) (insert (hailstone-steps n) tree))))))

(display (evaluate program (make-global-environment)))
(newline)
