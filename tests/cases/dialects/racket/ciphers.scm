#lang racket
;; runs: strict
;; A shift cipher and a small report exercise strings, characters and formatting.

(define (shift-char c k)
  (define (from base)
    (integer->char (+ base (modulo (+ k (- (char->integer c) base)) 26))))
  (cond [(char-lower-case? c) (from (char->integer #\a))]
        [(char-upper-case? c) (from (char->integer #\A))]
        [else c]))

(define (shift s [k 13])
  (list->string (for/list ([c (in-string s)]) (shift-char c k))))

(define (initials name)
  (string-join (map (lambda (w) (substring w 0 1)) (string-split name)) "."))

(define secret (shift "Meet at noon, gate 4!" 3))
secret
(shift secret -3)
(displayln (shift "Why"))
(shift-char #\z 1)
(string->list "a b")
(initials "  Grace Brewster Hopper ")
(string-upcase (string-trim "  quiet "))
(string-replace "one-two-three" "-" "\t")
(string-prefix? secret "Ph")
(string-contains? secret "gate")
(string-split "a,b,,c" ",")
(~a "sum: " 3 " " 'apples " " '(1 "two"))
(~s "text")
(~v '(1 a))
(displayln (make-string 12 #\=))
(for ([word '("fig" "cherry")] [i (in-naturals 1)])
  (printf "~a. ~s has ~a letters, ~~~a\n" i word (string-length word) (string-ref word 0)))
(write-string "done\n")
