#lang r5rs
;; runs: strict
;; Lists are changed in place in r5rs and shown with display and write.

(define (show x) (display x) (newline))

(define (flip! xs)
  (let loop ((xs xs) (done '()))
    (if (null? xs)
        done
        (let ((next (cdr xs)))
          (set-cdr! xs done)
          (loop next xs)))))

(define (bump! table key)
  (let ((hit (assq key (cdr table))))
    (if hit
        (set-cdr! hit (+ 1 (cdr hit)))
        (set-cdr! table (cons (cons key 1) (cdr table))))))

(define letters (list 'a 'b 'c))
(define flipped (flip! letters))
(show flipped)
(show letters)
(define votes (list 'votes))
(for-each (lambda (v) (bump! votes v)) '(yes no yes yes))
(show votes)
(write (list "text" #\c 1/3 (vector 1 2)))
(newline)
(do ((i 0 (+ i 1))) ((= i 3)) (show (exact->inexact (/ i 4))))
(show (force (delay (length flipped))))
