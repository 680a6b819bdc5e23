;;; Racket: generators

;; What yield does in the generator that is running.
(define %yielder
  (make-parameter (lambda (result) (error "yield: must be called in the context of a generator"))))

;; (generator (parameter ...) body ...)
;; A procedure that runs the body as far as its next yield each time it is called. Once the body has
;; ended, every call gives the body's value.
(define-syntax generator
  (syntax-rules () ((_ parameters first body ...) (%generator (lambda parameters first body ...)))))

;; (infinite-generator body ...)
;; A generator that runs the body over and over.
(define-syntax infinite-generator
  (syntax-rules () ((_ first body ...) (generator () (let again () first body ... (again))))))

;; (yield x ...): gives the values to the caller of the generator that is running. The arguments of
;; the next call are the result.
(define-strict (yield . results) ((%yielder) (apply values results)))

(define-strict (%generator body)
  (define return #f)
  (define (hand-over (result strict))
    (call/cc (lambda (here)
               (set! go-on
                     (lambda arguments
                       (here (if (null? arguments) (void) (apply values arguments)))))
               (return result))))
  (define (go-on . arguments)
    (let (((result strict) (parameterize ((%yielder hand-over)) (apply body arguments))))
      (set! go-on (lambda ignored result))
      (return result)))
  (lambda arguments
    (call/cc (lambda (caller)
               (set! return caller)
               (apply go-on arguments)))))

;; (in-generator body ...)
;; The values that the body yields, for a loop.
(define-syntax in-generator
  (syntax-rules ()
    ((_ first body ...)
     (let (((end strict) (%list 'end)))
       (%racket:in-producer (generator () first body ... end) end)))))

;; A generator that gives the elements of a sequence, and after them nothing.
(define-strict (sequence->generator sequence)
  (generator () (%racket:for ((x sequence)) (yield x))))
