;;; SRFI 41: what a stream is
;;;
;;; These streams are a type of their own, in which the elements wait as well as the tails. A stream
;;; is a record that holds a promise. The promise gives (), or a pair of a promise for the first
;;; element and the stream of the others. Promises behave alike under every strategy.

(define %stream-type (%make-record-type 'stream '#(promise)))

(define-strict (%make-stream promise)
  (%record %stream-type '#(0) (%list promise)))

;; Whether x is a stream, empty or not. It computes nothing of the stream.
(define-strict (stream? x)
  (%record? x %stream-type))

(define-strict (%check-stream who x)
  (%check who stream? "a SRFI 41 stream" x))

(define-strict (%promise-of who s)
  (%check-stream who s)
  (%record-ref s %stream-type 0 who))

;; (%delayed who expression)
;; The stream that the expression will give. A chain of these is forced in constant space.
(define-syntax %delayed
  (syntax-rules ()
    ((_ who expression) (%make-stream (delay-force (%promise-of who expression))))))

;; The stream of a promised element, and then the stream others.
(define-strict (%link element others)
  (%make-stream (make-promise (%cons element others))))

;; (%if-linked (element others s who) linked empty)
;; Forces a stream's first pair and takes it apart, so that what waits in linked does not hold s.
;; element is still a promise.
(define-syntax %if-linked
  (syntax-rules ()
    ((_ (element others s who) linked empty)
     (let (((cell strict) (force (%promise-of who s))))
       (if (pair? cell)
           (let (((element strict) (%car cell)) ((others strict) (%cdr cell)))
             linked)
           empty)))))

;; (%stream-loop who next ((name start) ...) body)
;; A named let whose every round waits until its stream is needed.
(define-syntax %stream-loop
  (syntax-rules ()
    ((_ who next ((name start) ...) body)
     (let next (((name strict) start) ...)
       (%delayed who body)))))

;; The stream with no elements.
(define stream-null (%make-stream (make-promise '())))

;; (stream-cons element others)
;; A stream of element and then the stream others. Each is computed once, when it is needed.
(define-syntax stream-cons
  (syntax-rules ()
    ((_ element others) (%link (delay element) (%delayed 'stream-cons others)))))

;; Whether x is the empty stream.
(define-strict (stream-null? x)
  (and (stream? x) (null? (force (%promise-of 'stream-null? x)))))

;; Whether x is a stream that is not empty.
(define-strict (stream-pair? x)
  (and (stream? x) (pair? (force (%promise-of 'stream-pair? x)))))

;; The first element of a stream.
(define-strict (stream-car s)
  (%if-linked (element others s 'stream-car) (force element) (%is-empty 'stream-car)))

;; A stream without its first element.
(define-strict (stream-cdr s)
  (%if-linked (element others s 'stream-cdr) others (%is-empty 'stream-cdr)))

(define-strict (%is-empty who)
  (error (string-append (symbol->string who) ": the stream is empty")))

(define-strict (%check-procedure who f)
  (%check who procedure? "a procedure" f))
