#lang racket
;; runs: strict
;; Boolean formulas are simplified symbolically and tabulated.

(define (is? op e) (and (pair? e) (eq? (first e) op)))

(define (make-not a)
  (cond [(boolean? a) (not a)] [(is? 'not a) (second a)] [else `(not ,a)]))

(define (make-junction op unit args)
  (let ([kept (remove-duplicates (remove* (list unit) args))])
    (cond [(memq (not unit) kept) (not unit)]
          [(empty? kept) unit]
          [(empty? (rest kept)) (first kept)]
          [else `(,op ,@kept)])))

(define (simplify e [env '()])
  (define (parts) (map (lambda (x) (simplify x env)) (rest e)))
  (cond [(boolean? e) e]
        [(symbol? e) (cond [(assq e env) => cdr] [else e])]
        [(is? 'not e) (make-not (first (parts)))]
        [(is? 'and e) (make-junction 'and true (parts))]
        [(is? 'or e) (make-junction 'or false (parts))]
        [else (error "unknown connective" (first e))]))

(define differ '(or (and p (not q)) (and q (not p))))

(simplify '(not (not rain)))
(simplify '(and a #t (or b #f b) a))
(simplify differ '((p . #t)))
(for* ([p '(#f #t)] [q '(#f #t)])
  (printf "~a ~a -> ~a\n" p q (simplify differ `((p . ,p) (q . ,q)))))
(with-handlers ([exn:fail? exn-message]) (simplify '(nand a b)))
(sort (remove-duplicates (flatten differ)) symbol<?)
