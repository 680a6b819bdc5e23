;;; Racket's tracing

;; (trace name ...)
;; Makes each procedure print its calls and their results, as Racket does.
(define-syntax trace
  (syntax-rules ()
    ((_ name ...) (begin (set! name (%traced 'name name %announce)) ... (void)))))

;; (untrace name ...)
;; Undoes trace.
(define-syntax untrace
  (syntax-rules () ((_ name ...) (%base:untrace name ...))))

;; The mark is repeated once for each two levels.
(define-strict (%announce is-call? depth name items)
  (let (((mark strict) (if is-call? ">" "<")))
    (display (if (< depth 10)
                 (string-copy (string-join (make-list 6 mark)) 0 (+ depth 1))
                 (%racket:format "~a[~a] " (string-join (make-list 4 mark)) depth)))
    (if is-call?
        (%racket:printf "(~a)\n" (string-join (cons (%racket:~a name) (map %racket:~v items))))
        (%racket:displayln (apply %racket:~v items)))))
