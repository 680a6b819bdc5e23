;; Differential equations as circuits. A signal is an infinite list of samples,
;; and `integral` gives its first sample before it reads any input, so its
;; output can be wired back into it.

(define dt 0.01)

;; A weight on a damped spring: each signal is defined by the others.
(define position (integral velocity 1.0 dt))
(define velocity (integral acceleration 0.0 dt))
(define acceleration
  (add-lists (scale-list position -4.0) (scale-list velocity -0.6)))

;; Tea at 90 degrees cools in a room at 20. `solve` wires a single loop.
(define tea (solve (lambda (degrees) (* 0.3 (- 20 degrees))) 90.0 dt))

(define (every-nth n signal)
  (cons (car signal) (every-nth n (drop n signal))))

(define (nearest-integer x) (exact (round x)))

(define (plot sample)
  (display (make-string (nearest-integer (* 20 (+ sample 1))) #\space))
  (display "*")
  (newline))

(for-each plot (take 20 (every-nth 30 position)))
(display "Tea, minute by minute: ")
(display (map nearest-integer (take 8 (every-nth 100 tea))))
(newline)

;; heavy
