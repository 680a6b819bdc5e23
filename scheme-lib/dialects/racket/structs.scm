;;; Racket: structures and boxes
;;;
;;; A structure's name stands for its constructor, so its type is found from that.

;; (struct name [parent] (field ...) option ...)
;; Defines the constructor name, name? and name-field. The option #:mutable adds set-name-field!,
;; and #:transparent lets printing and equal? see the fields.
(define-syntax struct
  (syntax-rules ()
    ((_ name (field ...) option ...) (%define-struct name #f (field ...) (option ...)))
    ((_ name parent (field ...) option ...) (%define-struct name parent (field ...) (option ...)))))

;; (define-struct name (field ...) option ...)
;; Like struct, and the constructor is called make-name too. Write (name parent) for a subtype.
(define-syntax define-struct
  (syntax-rules ()
    ((_ (name parent) fields option ...)
     (begin (struct name parent fields option ...) (%define-joined ("make-" name) name)))
    ((_ name fields option ...)
     (begin (struct name fields option ...) (%define-joined ("make-" name) name)))))

(define-syntax %define-struct
  (syntax-rules ()
    ((_ name parent (field ...) options)
     (begin
       (define name (%new-struct 'name parent '(field ...) 'options))
       (%define-joined (name "?") (%struct-predicate name))
       (%define-field name field options)
       ...))))

(define-syntax %define-field
  (syntax-rules (#:mutable)
    ((_ name (field option ...) (other ...))
     (%define-field name field (option ... other ...)))
    ((_ name field ())
     (%define-joined (name "-" field) (%accessor name 'field)))
    ((_ name field (#:mutable . more))
     (begin (%define-field name field ())
            (%define-joined ("set-" name "-" field "!") (%modifier name 'field))))
    ((_ name field (other . more))
     (%define-field name field more))))

;; (struct-copy name structure [field value] ...)
;; A copy of a structure, with new values for some fields.
(define-syntax struct-copy
  (syntax-rules ()
    ((_ name structure (field value) ...)
     (%copy-struct name structure (list (cons 'field value) ...)))))

(define %types (make-strong-eqv-hash-table))

;; What the procedures of structures print as.
(define %given-names (make-strong-eqv-hash-table))

(define-strict (%named name f)
  (hash-table-set! %given-names f name)
  f)

(define-strict (%type-of constructor)
  (hash-table-ref %types constructor
                  (lambda () (%fail 'struct "expected a structure's name, but got:" constructor))))

(define-strict (%type-name type) (car (%record-slots type)))

(define-strict (%type-fields type) (vector->list (cadr (%record-slots type))))

;; Gives the constructor.
(define-strict (%new-struct name parent fields options)
  (let* (((above strict) (and parent (%type-of parent)))
         ((own strict) (map (lambda (field) (if (pair? field) (car field) field)) fields))
         ((all strict) (list->vector (append (if above (%type-fields above) '()) own)))
         ((transparent? strict) (any (lambda (option) (memq option options))
                                     '(#:transparent #:prefab #:inspector)))
         ((type strict) (%make-record-type name all (pair? transparent?) above))
         ((indices strict) (list->vector (iota (vector-length all))))
         ((constructor strict) (lambda values (%record type indices values))))
    (hash-table-set! %types constructor type)
    (%named name constructor)))

(define-strict (%struct-predicate constructor)
  (let (((type strict) (%type-of constructor)))
    (%named (format "~a?" (%type-name type)) (%strict-lambda (x) (%record? x type)))))

;; A field hides one of the same name in a parent.
(define-strict (%field-index type field)
  (let (((from-last strict) (memq field (reverse (%type-fields type)))))
    (if from-last
        (- (length from-last) 1)
        (%fail (%type-name type) "there is no such field:" field))))

(define-strict (%accessor constructor field)
  (let* (((type strict) (%type-of constructor))
         ((index strict) (%field-index type field))
         ((who strict) (string->symbol (format "~a-~a" (%type-name type) field))))
    (%named who (%strict-lambda (structure) (%record-ref structure type index who)))))

(define-strict (%modifier constructor field)
  (let* (((type strict) (%type-of constructor))
         ((index strict) (%field-index type field))
         ((who strict) (string->symbol (format "set-~a-~a!" (%type-name type) field))))
    (%named who (%strict-lambda (structure value) (%record-set! structure type index value who)))))

(define-strict (%copy-struct constructor structure changes)
  (let* (((type strict) (%type-of constructor))
         ((changed strict) (map (lambda (change) (%field-index type (car change))) changes)))
    (apply constructor
           (build-list (length (%type-fields type))
                       (lambda (index)
                         (cond ((index-of changed index)
                                => (lambda (at) (cdr (list-ref changes at))))
                               (else (%record-ref structure type index 'struct-copy))))))))

(define %box-type (%make-record-type '%box '#(contents) #t #f))

;; A place that holds x.
(define (box x) (%record %box-type '#(0) (%field-list x)))

;; Whether x is a box.
(define-strict (box? x) (%record? x %box-type))

;; What a box holds.
(define-strict (unbox place)
  (%check 'unbox box? "a box" place)
  (%record-ref place %box-type 0 'unbox))

;; Makes a box hold x.
(define-strict (set-box! place x)
  (%check 'set-box! box? "a box" place)
  (%record-set! place %box-type 0 x 'set-box!))
