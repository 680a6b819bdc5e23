#lang lazy
;; runs: lazy
;; Repeating lists made by cycle drive a counting game and a rota.

(define (from n) (cons n (from (add1 n))))

(define threes (cycle "" "" "fizz"))
(define fives (cycle "" "" "" "" "buzz"))

(define game
  (map (lambda (n a b)
         (let ([word (string-append a b)])
           (if (string=? word "") n word)))
       (from 1) threes fives))

(define days (cycle 'mon 'tue 'wed 'thu 'fri))
(define cooks (cycle 'ines 'jo))

(!! (take 15 game))
(! (list-ref game 29))
(! (list-ref days 101))
(!! (take 6 (map list days cooks)))
(!! (take 4 (map * (cycle 1 -1) (map / (from 1)))))
(! (list-ref (cycle (/ 1 0) 'safe) 3))
(!! (take 5 (remove 'tue days)))
(!! (take 3 (filter symbol? (cycle 1 'x 2.0))))
(for-each (lambda (d c) (printf "~a: ~a\n" d c)) (take 3 days) (take 3 cooks))
