;; The plain evaluator runs applicative-order programs, whatever its host's strategy.
;; runs: strict lazy
;; heavy
(load "../../../scheme-lib/evaluators/plain.scm")

(define env (make-global-environment))

(define (try expr)
  (guard (problem (#t (write (cons (error-object-message problem)
                                   (error-object-irritants problem)))))
    (write (printable (plain-eval expr env))))
  (newline))

(for-each
 try
 '((define (note x) (display x) (display " ") x)
   ;; Operands run once each, left to right, needed or not.
   ((lambda (a b c) c) (note 1) (note 2) (note 3))
   (let ((unused (note 'bound))) 'body)
   (length (map note '(4 5 6)))
   ;; State
   (define (make-stack)
     (define items '())
     (lambda (item) (set! items (cons item items)) items))
   (let ((push! (make-stack))) (push! 'a) (push! 'b))
   (let* ((cell (list 1 2)) (old (car cell)) (copy (append cell '())))
     (set-car! cell 'new)
     (list old copy cell))
   ;; Forms
   (list (if #f 1) (and) (and 1 2) (or) (or #f 3 (note 'never)) (cond (#f 1)) (cond (7)))
   (cond ((assv 2 '((1 . one) (2 . two))) => cdr) (else 'none))
   (case (+ 2 3) ((1 2) 'low) ((4 5) 'high) (else 'off))
   (let count ((n 300) (sum 0)) (if (= n 0) sum (count (- n 1) (+ sum n))))
   (letrec ((up (lambda (n) (if (> n 20) n (down (* n 3)))))
            (down (lambda (n) (up (- n 1)))))
     (up 1))
   (let ((xs '(2 3))) `(1 ,@xs ,(length xs) . end))
   ;; Procedures
   ((lambda (a . more) (list a more)) 1 2 3)
   (apply map list '((1 2) (3 4)))
   (list (procedure? note) (procedure? car) (procedure? '(car)) (vector? note))
   (lambda (n) (+ n 1))
   ;; The library keeps its own bindings.
   (begin (define (cdr x) 'mine) (list (cdr 1) (reverse '(1 2 3))))
   ;; Errors
   nowhere
   (set! nowhere 1)
   (let ((x 1)) (define y x) (define x 2) y)
   (note)
   (note 1 2)
   ("text" 1)
   (cond (else 1) (#t 2))
   (error "Custom:" 1 "two")))
