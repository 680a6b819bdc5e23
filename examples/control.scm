;; Control structures as ordinary procedures. Operands wait until they are
;; needed, so what takes a macro in a strict Scheme takes only a `define`.

(define (say . parts)
  (for-each display parts)
  (newline))

;; Only the chosen branch is evaluated.
(define (by-sign n negative zero positive)
  (cond ((< n 0) negative) ((= n 0) zero) (else positive)))

(define (describe n)
  (by-sign n (list 'debt (- n)) 'nothing (list 'share (/ 60 n))))

(say (map describe '(-5 0 4)))

;; `attempt` fails inside the guard, since that is where it is first needed.
(define (or-else attempt fallback)
  (guard (problem (#t fallback))
    attempt))

(say (or-else (/ 10 2) 'undefined) " " (or-else (/ 10 0) 'undefined))

;; A parameter declared `lazy` is not memoized: it runs again at every use.
(define (repeat-while (test lazy) (step lazy))
  (if test (begin (! step) (repeat-while test step))))

(define fuel 3)
(repeat-while (> fuel 0)
              (begin (say "fuel " fuel)
                     (set! fuel (- fuel 1))))
