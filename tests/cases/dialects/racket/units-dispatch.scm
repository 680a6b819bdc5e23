#lang racket
;; runs: strict
;; A table of operations dispatches on type tags and coerces between units.

(define operations (make-hash))
(define (put op tags proc) (hash-set! operations (list op tags) proc))
(define (get op tags) (hash-ref operations (list op tags) #f))

(define (dispatch op . args)
  (let* ([tags (map car args)] [proc (get op tags)])
    (cond [proc (apply proc (map cdr args))]
          [(and (not (andmap (curry eq? 'metres) tags))
                (andmap (lambda (t) (get 'convert (list t))) tags))
           (apply dispatch op (map (lambda (a) (dispatch 'convert a)) args))]
          [else (error "no operation for" (list op tags))])))

(define (install-length! tag in-metres)
  (put 'convert (list tag) (lambda (x) (cons 'metres (* x in-metres))))
  (put 'plus (list tag tag) (lambda (x y) (cons tag (+ x y))))
  (put 'longer? (list tag tag) >)
  'installed)

(install-length! 'metres 1)
(install-length! 'feet 381/1250)
(install-length! 'km 1000.0)
(put 'plus '(seconds seconds) (lambda (x y) (cons 'seconds (+ x y))))

(dispatch 'plus '(feet . 3) '(feet . 4))
(dispatch 'plus '(feet . 10) '(metres . 1))
(dispatch 'plus '(km . 1.5) '(metres . 20))
(dispatch 'longer? '(feet . 3) '(metres . 1))
(get 'longer? '(km km))
(get 'times '(km km))
(with-handlers ([exn:fail? (lambda (e) (displayln (exn-message e)))])
  (dispatch 'plus '(seconds . 1) '(feet . 1)))
