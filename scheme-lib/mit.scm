;;; Names from MIT Scheme and its relatives

;; Whether x is #f.
(define-strict (false? x)
  (not x))

;; (receive (name ...) expression body ...)
;; Binds a name to each of the values that the expression gives.
(define-syntax receive
  (syntax-rules ()
    ((_ formals expression first body ...)
     (let-values ((formals expression)) first body ...))))

;; (fluid-let ((name value) ...) body ...)
;; Gives the variables new values while the body runs, and forces the body's result.
(define-syntax fluid-let
  (syntax-rules ()
    ((_ () first body ...)
     (! (let () first body ...)))
    ((_ ((name value) binding ...) first body ...)
     (let (((other strict) value))
       (define (swap!)
         (define present name)
         (set! name other)
         (set! other present))
       (fluid-let (binding ...)
         (dynamic-wind swap! (lambda () first body ...) swap!))))))

;; (define-integrable (name parameter ...) body ...)
;; The same as define.
(define-syntax define-integrable
  (syntax-rules () ((_ . parts) (define . parts))))

;; (define-structure name field ...)
;; Defines make-name, name?, copy-name, name-field and set-name-field!. Options are ignored.
(define-syntax define-structure
  (syntax-rules ()
    ((_ (name option ...) field ...)
     (define-structure name field ...))
    ((_ name field ...)
     (begin
       (define make (%racket:%new-struct 'name #f '(field ...) '()))
       (%define-joined ("make-" name) make)
       (%define-joined (name "?") (%racket:%struct-predicate make))
       (%define-joined ("copy-" name) (lambda (original) (%racket:%copy-struct make original '())))
       (%define-structure-field make name field)
       ...))))

(define-syntax %define-structure-field
  (syntax-rules ()
    ((_ make name (field option ...))
     (%define-structure-field make name field))
    ((_ make name field)
     (begin (%define-joined (name "-" field) (%racket:%accessor make 'field))
            (%define-joined ("set-" name "-" field "!") (%racket:%modifier make 'field))))))

;; Calls thunk. leval has no threads, so nothing else can run meanwhile.
(define (without-interrupts thunk)
  (thunk))

;; (trace name ...)
;; Makes each procedure print its calls and their results. A traced procedure forces its operands
;; and its result.
(define-syntax trace
  (syntax-rules ()
    ((_ name ...) (begin (set! name (%traced 'name name %announce-call)) ... (%unspecified)))))

;; (untrace name ...)
;; Undoes trace.
(define-syntax untrace
  (syntax-rules ()
    ((_ name ...) (begin (set! name (%untraced name)) ... (%unspecified)))))

(define %originals (make-strong-eqv-hash-table))

(define %trace-depth (make-parameter 0))

(define-strict (%untraced f)
  (hash-table-ref/default %originals f f))

;; A tail call of one traced procedure by another keeps its depth, and has no result of its own.
(define-strict (%traced name given announce)
  (%check 'trace procedure? "a procedure" given)
  (let* (((f strict) (%untraced given))
         ((traced strict)
          (%strict-lambda arguments
            (cond ((%directly-inside? %trace-depth)
                   (announce #t (- (%trace-depth) 1) name arguments)
                   (apply f arguments))
                  (else
                   (announce #t (%trace-depth) name arguments)
                   (let (((result strict)
                          (parameterize ((%trace-depth (+ (%trace-depth) 1))) (apply f arguments))))
                     (announce #f (%trace-depth) name (%values->list result))
                     result))))))
    (hash-table-set! %originals traced f)
    traced))

(define-strict (%announce-call is-call? depth name items)
  (fresh-line)
  (display (make-string (* 2 (min depth 20)) #\space))
  (unless is-call? (display "=> "))
  (%print (if is-call? (%cons name items) (apply values items)) (current-output-port) 20 #t)
  (newline))

;; (print x ...): displays each x and ends the line, as in Chicken and Gauche.
(define-strict (print . items)
  (for-each display items)
  (newline))

;; Another name for load, which looks beside the calling file first.
(define load-relative load)

;; Another name for the-empty-stream.
(define empty-stream '())

;; (make-hash [entries]): a table that compares keys with equal?. It starts with entries, a list of
;; (key . value) pairs.
(define-strict (make-hash . options)
  (%racket:%filled (make-equal-hash-table) (%optional 'make-hash options '())))

;; (hash-ref table key [default]): the value under key, or else default. If default is a procedure,
;; it is called to get the value.
(define hash-ref %racket:hash-ref)

;; Racket's name for hash-table-set!.
(define hash-set! hash-table-set!)

;; Racket's name for hash-table-contains?.
(define hash-has-key? hash-table-contains?)

;; Gauche's name for hash-table-set!.
(define hash-table-put! hash-table-set!)

;; (hash-table-get table key [default]): the value under key, or else default. A missing key with no
;; default is an error.
(define (hash-table-get table key . options)
  (if (null? options)
      (hash-table-ref table key)
      (hash-table-ref/default table key (%optional 'hash-table-get options #f))))
