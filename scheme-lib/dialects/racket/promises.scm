;;; Racket: promises
;;;
;;; These are leval's own promises. Each has a vector that says how far its body has come.

;; (delay body ...)
;; A promise of the body's value. If the body fails, every later force fails in the same way.
(define-syntax delay
  (syntax-rules ()
    ((_ first body ...)
     (let (((progress strict) (vector 'waiting)))
       (%base:delay (%run-once progress (lambda () first body ...)))))))

;; (lazy body ...)
;; Like delay, but if the body gives a promise, the value is that promise's value.
(define-syntax lazy
  (syntax-rules ()
    ((_ first body ...)
     (let (((progress strict) (vector 'waiting)))
       (delay-force (%run-once progress (lambda () first body ...)))))))

(define-strict (%run-once progress work)
  (let (((state strict) (vector-ref progress 0)))
    (cond ((pair? state) (raise (car state)))
          ((eq? state 'running) (error "force: reentrant promise"))
          (else (vector-set! progress 0 'running)
                (guard (raised ((begin (vector-set! progress 0 (%list raised)) #f) #f))
                  (work))))))

;; Whether a promise has its value already.
(define-strict (promise-forced? promise) (%promise-forced? promise))
