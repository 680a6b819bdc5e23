;; The digits of pi, as many as anyone asks for, with no precision chosen ahead.
;;
;; pi = 2 + 1/3 (2 + 2/5 (2 + 3/7 (2 + ...))), and every bracket lies between 2
;; and 4. So each term narrows the range that pi is in, and a digit is given
;; out as soon as both ends of the range agree on it.

(define ratios (map (lambda (k) (/ k (+ k k 1))) integers))

;; The digits of offset + scale * x, where x is the bracket that `ratios` begins.
(define (digits offset scale ratios)
  (define low (floor (+ offset (* 2 scale))))
  (define high (floor (+ offset (* 4 scale))))
  (if (= low high)
      (cons low (digits (* 10 (- offset low)) (* 10 scale) ratios))
      (digits (+ offset (* 2 scale)) (* scale (car ratios)) (cdr ratios))))

(define pi-digits (digits 0 1 ratios))

(display (car pi-digits))
(display ".")
(for-each display (take 60 (cdr pi-digits)))
(newline)
