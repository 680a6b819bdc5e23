;; The rest of a lazy list can name the list, which makes it infinite.
;; A strict `cons` wants the list before it exists.
;; runs: lazy by-name strict
(define (fifth-beat)
  (define beats (cons 'tick (cons 'tock beats)))
  (list-ref beats 4))
(fifth-beat)
;=> tick
;=> [strict] error: unassigned variable
