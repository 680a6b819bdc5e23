;; A nondeterministic evaluator with success and failure continuations.
;; runs: strict

;; (succeed value retry) takes a value, and (retry) asks for the next one.
(define (run expr env succeed fail)
  (cond ((symbol? expr) (succeed (cdr (assq expr env)) fail))
        ((not (pair? expr)) (succeed expr fail))
        (else
         (case (car expr)
           ((quote) (succeed (cadr expr) fail))
           ((amb) (run-choices (cdr expr) env succeed fail))
           ((if) (run (cadr expr) env
                      (lambda (test retry)
                        (run (if test (caddr expr) (cadddr expr)) env succeed retry))
                      fail))
           ((set!) (run-assignment (assq (cadr expr) env) (caddr expr) env succeed fail))
           ((lambda) (succeed (closure (cadr expr) (cddr expr) env) fail))
           ((let) (run `((lambda ,(map car (cadr expr)) ,@(cddr expr)) ,@(map cadr (cadr expr)))
                       env succeed fail))
           (else (run-each expr env
                           (lambda (parts retry) ((car parts) (cdr parts) succeed retry))
                           fail))))))

(define (run-choices choices env succeed fail)
  (if (null? choices)
      (fail)
      (run (car choices) env succeed
           (lambda () (run-choices (cdr choices) env succeed fail)))))

;; Backtracking past an assignment undoes it.
(define (run-assignment binding expr env succeed fail)
  (run expr env
       (lambda (value retry)
         (let ((before (cdr binding)))
           (set-cdr! binding value)
           (succeed 'ok (lambda () (set-cdr! binding before) (retry)))))
       fail))

(define (run-each exprs env succeed fail)
  (if (null? exprs)
      (succeed '() fail)
      (run (car exprs) env
           (lambda (head retry)
             (run-each (cdr exprs) env
                       (lambda (tail retry) (succeed (cons head tail) retry))
                       retry))
           fail)))

(define (closure names body env)
  (lambda (arguments succeed fail)
    (run-each body (append (map cons names arguments) env)
              (lambda (results retry) (succeed (car (last-pair results)) retry))
              fail)))

(define (primitive name procedure)
  (cons name (lambda (arguments succeed fail) (succeed (apply procedure arguments) fail))))

(define globals
  (append (list (cons 'require #f) (cons 'between #f))
          (map primitive '(+ * = < list) (list + * = < list))))

(define (define-global! name expr)
  (run expr globals (lambda (value retry) (set-cdr! (assq name globals) value)) #f))

(define-global! 'require '(lambda (holds) (if holds 'ok (amb))))
(define-global! 'between
  '(lambda (low high) (if (< high low) (amb) (amb low (between (+ low 1) high)))))

(define (show-all expr)
  (display (run expr globals (lambda (value retry) (cons value (retry))) (lambda () '())))
  (newline))

(show-all '(list (amb 'tea 'coffee) (amb 'small 'large)))
(show-all '(amb))
;; 325 as a sum of two squares.
(show-all '(let ((a (between 1 18)))
             (let ((b (between a 18)))
               (require (= 325 (+ (* a a) (* b b))))
               (list a b))))
(show-all '(let ((total 100))
             (set! total (+ total (amb 1 2 3)))
             total))
