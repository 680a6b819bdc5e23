#lang racket
;; runs: strict
;; A simulation with custom exceptions runs actions in order of their times.

(struct event (time label action))
(struct exn:fail:late exn:fail (by))

(define now 0)
(define pending '())

(define (at! time label action)
  (when (< time now)
    (raise (exn:fail:late (format "~a is in the past" label)
                          (current-continuation-marks)
                          (- now time))))
  (set! pending
        (sort (append pending (list (event time label action))) < #:key event-time)))

(define (run!)
  (unless (empty? pending)
    (define next (first pending))
    (set! pending (rest pending))
    (set! now (event-time next))
    (printf "t=~a ~a~n" now (event-label next))
    ((event-action next))
    (run!)))

(define (blink n)
  (when (> n 0)
    (at! (+ now 3/2) 'blink (lambda () (blink (- n 1))))))

(at! 3 "kettle" void)
(blink 3)
pending
(map event-label pending)
(run!)
now
(with-handlers ([exn:fail:late? (lambda (e) (values (exn-message e) (exn:fail:late-by e)))])
  (at! 1 'breakfast void))
