;; Dynamic programming by a list that refers to itself. Each entry of the table
;; is stated in terms of earlier ones; demand finds the order of filling it in,
;; and memoized thunks see that no entry is computed twice.

;; Entry n of `ways` counts the ways to pay n. With one more kind of coin, pay
;; either without it, or with one of it and then n - coin in any way.
(define (allow-coin coin ways)
  (define table (add-lists ways (append (make-list coin 0) table)))
  table)

(define no-coins (cons 1 (repeat 0)))

(define (ways-to-pay coins) (fold-right allow-coin no-coins coins))

;; Entry n is a shortest list of coins that pays n. One coin must be 1.
(define (best-payments coins)
  (define (shorter a b) (if (< (length b) (length a)) b a))
  (define (best amount)
    (define options
      (map (lambda (coin) (cons coin (list-ref table (- amount coin))))
           (filter (lambda (coin) (<= coin amount)) coins)))
    (fold-left shorter (car options) (cdr options)))
  (define table (cons '() (map best integers)))
  table)

(display "Ways to pay 2 euros: ")
(display (list-ref (ways-to-pay '(1 2 5 10 20 50 100 200)) 200))
(newline)
(display "Fewest coins of 25, 21, 10 and 1 for 94: ")
(display (list-ref (best-payments '(25 21 10 1)) 94))
(newline)
