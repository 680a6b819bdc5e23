#lang racket
;; runs: strict
;; A small evaluator defines its own eval and apply over struct closures.

(struct closure (params body env))

(define (lookup name env)
  (cond [(assq name env) => cdr]
        [else (error 'lookup "free variable ~a" name)]))

(define (eval e env)
  (cond [(symbol? e) (lookup e env)]
        [(not (pair? e)) e]
        [else
         (case (first e)
           [(quote) (second e)]
           [(if) (eval (if (eval (second e) env) (third e) (fourth e)) env)]
           [(fn) (closure (second e) (third e) env)]
           [(with) (eval (with->call e) env)]
           [else (apply (eval (first e) env)
                        (for/list ([a (rest e)]) (eval a env)))])]))

(define (with->call e)
  `((fn ,(map first (second e)) ,(third e)) ,@(map second (second e))))

(define (apply f args)
  (cond [(closure? f)
         (eval (closure-body f) (append (map cons (closure-params f) args) (closure-env f)))]
        [(procedure? f) (f (first args) (second args))]
        [else (error "cannot call" f)]))

(define globals `((+ . ,+) (- . ,-) (* . ,*) (= . ,=) (pair . ,cons)))
(define (run e) (with-handlers ([exn:fail? exn-message]) (eval e globals)))

(with->call '(with ((a 1) (b 'two)) (pair a b)))
(run '(with ((a 1) (b 'two)) (pair a b)))
(run '(fn (x) x))
(run '+)
(run '(with ((f (fn (self n) (if (= n 0) 1 (* 2 (self self (- n 1))))))) (f f 12)))
(run '(+ y 1))
(run '("f" 1))
(first globals)
