#lang racket
;; runs: strict
;; Top-level rackunit checks and test and main submodules surround a numeral converter.

(require rackunit)
(provide roman)

(define numerals
  '((1000 . "M") (900 . "CM") (500 . "D") (400 . "CD") (100 . "C") (90 . "XC")
    (50 . "L") (40 . "XL") (10 . "X") (9 . "IX") (5 . "V") (4 . "IV") (1 . "I")))

(define (roman n)
  (cond [(negative? n) (raise-argument-error 'roman "natural?" n)]
        [(zero? n) ""]
        [else (let ([entry (findf (lambda (e) (<= (car e) n)) numerals)])
                (string-append (cdr entry) (roman (- n (car entry)))))]))

(module+ main
  (displayln "main starts")
  (roman 1984))

(check-equal? (roman 14) "XIV" "fourteen")
(check-not-equal? (roman 4) "IIII")
(check-pred string? (roman 0))
(check-not-false (assv 40 numerals))
(check-not-exn (lambda () (roman 3999)))
(check-exn exn:fail:contract? (lambda () (roman -1)))
(check < (string-length (roman 50)) 2)
(test-begin
  (for ([n (in-range 1 20)])
    (unless (non-empty-string? (roman n)) (fail "empty numeral"))))
(test-case "years" (check-equal? (roman 2001) "MMI"))

(module+ test
  (displayln "only raco test prints this"))

(module+ main
  (map roman '(3 49 400)))

'body-done
