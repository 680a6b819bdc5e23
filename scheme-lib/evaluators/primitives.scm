;; The primitives of the evaluated language, and the global environment.

;; Procedures that the host lends as they are. Lookup goes down this list, so
;; the busiest come first.
(define borrowed-primitives
  `((car ,car) (cdr ,cdr) (cons ,cons) (null? ,null?) (pair? ,pair?) (eq? ,eq?)
    (+ ,+) (- ,-) (* ,*) (/ ,/) (= ,=) (< ,<) (> ,>) (<= ,<=) (>= ,>=) (not ,not)
    (list ,list) (length ,length) (set-car! ,set-car!) (set-cdr! ,set-cdr!)
    (caar ,caar) (cadr ,cadr) (cdar ,cdar) (cddr ,cddr) (caadr ,caadr)
    (cdadr ,cdadr) (caddr ,caddr) (cdddr ,cdddr) (cadddr ,cadddr)
    (memq ,memq) (memv ,memv) (assq ,assq) (assv ,assv) (eqv? ,eqv?) (equal? ,equal?)
    (vector ,vector) (make-vector ,make-vector) (vector-length ,vector-length)
    (vector-ref ,vector-ref) (vector-set! ,vector-set!)
    (list->vector ,list->vector) (vector->list ,vector->list)
    (symbol? ,symbol?) (number? ,number?) (integer? ,integer?) (string? ,string?)
    (char? ,char?) (boolean? ,boolean?) (list? ,list?)
    (quotient ,quotient) (remainder ,remainder) (modulo ,modulo) (gcd ,gcd)
    (abs ,abs) (min ,min) (max ,max) (expt ,expt) (sqrt ,sqrt)
    (zero? ,zero?) (positive? ,positive?) (negative? ,negative?) (even? ,even?) (odd? ,odd?)
    (string-length ,string-length) (string-ref ,string-ref) (substring ,substring)
    (string-append ,string-append) (string=? ,string=?) (char=? ,char=?)
    (string->symbol ,string->symbol) (symbol->string ,symbol->string)
    (number->string ,number->string) (newline ,newline) (read ,read)
    (eof-object? ,eof-object?) (open-input-file ,open-input-file) (close-port ,close-port)))

;; Procedures that must know how the evaluator represents a procedure.
(define (adapted-primitives apply-procedure)
  (define (callable? value) (or (primitive? value) (compound? value)))
  (define (printer print)
    (lambda (value . port) (apply print (printable value) port)))
  `((procedure? ,callable?)
    (vector? ,(lambda (value) (and (vector? value) (not (callable? value)))))
    (display ,(printer display))
    (write ,(printer write))
    (error ,(lambda arguments (apply error (printable arguments))))
    (apply ,(lambda (procedure . arguments)
              (define spread (spread-arguments arguments))
              (apply-procedure procedure spread)))))

;; (a b (c d)) becomes (a b c d). Passing through a vector makes a whole copy
;; at once, which later changes to the caller's list cannot reach.
(define (spread-arguments arguments)
  (define (splice items)
    (if (last-one? items) (car items) (cons (car items) (splice (cdr items)))))
  (vector->list (list->vector (splice arguments))))

;; A fresh global environment for the evaluator that has these two halves.
;; The built-ins sit one frame out, so the library goes on working when a
;; program defines one of their names.
(define (global-environment evaluate apply-procedure)
  (define (binding entry) (cons (car entry) (apply make-primitive entry)))
  (define primitives (append borrowed-primitives (adapted-primitives apply-procedure)))
  (define built-ins (make-frame (map binding primitives) #f))
  (for-each (lambda (definition) (evaluate definition built-ins)) library-definitions)
  (make-frame '() built-ins))
