#lang racket
;; runs: strict
;; Message-passing objects with local state raise errors that handlers catch.

(define (make-card owner [limit 2])
  (define books '())
  (define (borrow! title)
    (when (>= (length books) limit)
      (error "Too many books for" owner title books))
    (set! books (cons title books))
    (length books))
  (define (return! title)
    (unless (member title books)
      (error 'return! "~a never borrowed ~s" owner title))
    (begin0 books
            (set! books (remove title books))))
  (lambda (msg . args)
    (case msg
      [(borrow) (apply borrow! args)]
      [(return give-back) (apply return! args)]
      [(list) books]
      [else (error "Card cannot do this:" msg)])))

(define (attempt thunk)
  (with-handlers ([exn:fail? (lambda (e) (printf "refused: ~a\n" (exn-message e)))])
    (thunk)))

(define card (make-card 'mina))
(card 'borrow "Emma")
(card 'borrow "Kim")
(attempt (lambda () (card 'borrow "Ulysses")))
(attempt (lambda () (card 'return "Dune")))
(attempt (lambda () (card 'renew)))
(attempt (lambda () (card 'give-back "Emma")))
(card 'list)
(attempt (lambda () (/ 10 (- (length (card 'list)) 1))))
(with-handlers ([string? string-upcase] [symbol? (lambda (s) (list 'caught s))])
  (+ 1 (raise 'overdue)))
(with-handlers ([exn:fail:contract? (const 'not-a-pair)])
  (car (cdr (card 'list))))
