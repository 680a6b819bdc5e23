;;; SRFI 41: syntax for streams

;; (stream-lambda (parameter ...) body ...)
;; A procedure that returns a stream at once. The body runs when that stream is needed.
(define-syntax stream-lambda
  (syntax-rules ()
    ((_ formals first body ...)
     (lambda formals (%delayed 'stream-lambda (let () first body ...))))))

;; (define-stream (name parameter ...) body ...)
;; Defines name as a stream-lambda.
(define-syntax define-stream
  (syntax-rules ()
    ((_ (name . formals) first body ...)
     (define (name . formals) (%delayed 'name (let () first body ...))))))

;; (stream-let name ((variable start) ...) body ...)
;; A named let whose procedure is a stream-lambda.
(define-syntax stream-let
  (syntax-rules ()
    ((_ name (binding ...) first body ...)
     (let name (binding ...) (%delayed 'stream-let (let () first body ...))))))

;; (stream element ...)
;; The stream of the elements. Each is computed when it is needed.
(define-syntax stream
  (syntax-rules ()
    ((_ element ...) (%promises->stream (%list (delay element) ...)))))

(define-strict (%promises->stream elements)
  (fold %link stream-null (reverse elements)))

;; (stream-match s (pattern [test] result) ...)
;; The result of the first clause whose pattern fits the stream and whose test is true. A pattern is
;; written like a parameter list, and _ in it matches anything.
(define-syntax stream-match
  (syntax-rules ()
    ((_ expression clause ...)
     (let (((s strict) expression))
       (%check-stream 'stream-match s)
       (%match-clauses s clause ...)))))

(define-syntax %match-clauses
  (syntax-rules ()
    ((_ s) (error "stream-match: no clause fits the stream"))
    ((_ s (pattern result) clause ...)
     (%match-clauses s (pattern #t result) clause ...))
    ((_ s (pattern test result) clause ...)
     (let (((try-next strict) (lambda () (%match-clauses s clause ...))))
       (%match-pattern s pattern (if test result (try-next)) (try-next))))
    ((_ s malformed clause ...)
     (syntax-error "stream-match: expected (pattern result) or (pattern test result), but got:"
                   malformed))))

(define-syntax %match-pattern
  (syntax-rules ()
    ((_ s () fits fails)
     (if (stream-null? s) fits fails))
    ((_ s (name . pattern) fits fails)
     (%if-linked (element others s 'stream-match)
       (%match-pattern others pattern (%match-name name (force element) fits) fails)
       fails))
    ((_ s name fits fails)
     (%match-name name s fits))))

(define-syntax %match-name
  (syntax-rules (_)
    ((%match-name _ value body) body)
    ((%match-name name value body) (let ((name value)) body))))

;; (stream-of element clause ...)
;; A stream with one value of element for each combination that the clauses allow. The clause (name
;; in s) tries each element of a stream, (name is x) names a value, and any other clause is a test.
(define-syntax stream-of
  (syntax-rules ()
    ((_ element clause ...)
     (%delayed 'stream-of (%comprehension element stream-null clause ...)))))

;; afterwards is the stream that follows the elements which these clauses give.
(define-syntax %comprehension
  (syntax-rules (in is)
    ((_ result afterwards)
     (%link (delay result) afterwards))
    ((_ result afterwards (name in source) clause ...)
     (%stream-loop 'stream-of next ((s source))
       (%if-linked (element others s 'stream-of)
         (let ((name (force element)))
           (%comprehension result (next others) clause ...))
         afterwards)))
    ((_ result afterwards (name is value) clause ...)
     (let ((name value))
       (%comprehension result afterwards clause ...)))
    ((_ result afterwards test clause ...)
     (if test (%comprehension result afterwards clause ...) afterwards))))
