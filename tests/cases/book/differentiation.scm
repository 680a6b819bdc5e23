;; Symbolic differentiation, driven by a table of rules, with simplification.
;; runs: strict

(define (simplify operator unit terms)
  (let* ((combine (if (eq? operator '+) + *))
         (constant (apply combine (filter number? terms)))
         (others (filter (lambda (term) (not (number? term))) terms))
         (kept (if (= constant unit) others (cons constant others))))
    (cond ((and (eq? operator '*) (= constant 0)) 0)
          ((null? kept) unit)
          ((null? (cdr kept)) (car kept))
          (else (cons operator kept)))))

(define (sum . terms) (simplify '+ 0 terms))
(define (product . terms) (simplify '* 1 terms))
(define (power base n) (case n ((0) 1) ((1) base) (else `(^ ,base ,n))))

;; A rule takes d, which differentiates, and the operands.
(define rules
  `((+ . ,(lambda (d . terms) (apply sum (map d terms))))
    (* . ,(lambda (d u . others)
            (let ((v (apply product others)))
              (sum (product (d u) v) (product u (d v))))))
    (^ . ,(lambda (d u n) (product n (power u (- n 1)) (d u))))
    (sin . ,(lambda (d u) (product `(cos ,u) (d u))))
    (cos . ,(lambda (d u) (product -1 `(sin ,u) (d u))))))

(define (differentiate expr variable)
  (let d ((expr expr))
    (cond ((not (pair? expr)) (if (eq? expr variable) 1 0))
          ((assq (car expr) rules) => (lambda (rule) (apply (cdr rule) d (cdr expr))))
          (else (error "No rule for" (car expr))))))

(for-each (lambda (expr)
            (display expr)
            (display " -> ")
            (display (guard (problem (#t (error-object-irritants problem)))
                       (differentiate expr 't)))
            (newline))
          '(7 t (+ t t k) (* 5 k t) (+ (^ t 4) (* 3 (^ t 2)) 9)
            (* t (sin t)) (cos (^ t 2)) (log t)))
