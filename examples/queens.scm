;; Backtracking with no backtracking code. `solutions` describes the list of all
;; the ways to place n queens, and taking its first element does only the search
;; that this one needs.

;; A placement lists the column of each queen, the latest row first.
(define (safe? column placement)
  (let check ((others placement) (distance 1))
    (or (null? others)
        (and (not (= column (car others)))
             (not (= distance (abs (- column (car others)))))
             (check (cdr others) (+ distance 1))))))

(define (solutions n)
  (define (extensions placement)
    (map (lambda (column) (cons column placement))
         (filter (lambda (column) (safe? column placement)) (iota n))))
  (define (add-row placements) (append-map extensions placements))
  (list-ref (iterate add-row '(())) n))

(define (draw placement)
  (define (draw-row queen)
    (for-each (lambda (column) (display (if (= column queen) " Q" " .")))
              (iota (length placement)))
    (newline))
  (for-each draw-row placement))

(display "The first of the 14200 solutions for 12 queens:")
(newline)
(draw (car (solutions 12)))
(display "All those for 6: ")
(display (solutions 6))
(newline)
