;;; Racket: printing
;;;
;;; A style is display, write or quoted. The last is print inside a quote, which abbreviates 'x.

;; (display x [port]): prints x for people.
(define-strict (display x . options) (%send 'display x options))

;; (write x [port]): prints x so that read gives it back.
(define-strict (write x . options) (%send 'write x options))

;; (print x [port]): prints an expression whose value is x.
(define-strict (print x . options) (%send 'print x options))

;; (displayln x [port]): displays x and ends the line.
(define-strict (displayln x . options) (%send 'display x options) (apply newline options))

;; (writeln x [port]): writes x and ends the line.
(define-strict (writeln x . options) (%send 'write x options) (apply newline options))

;; (println x [port]): prints x and ends the line.
(define-strict (println x . options) (%send 'print x options) (apply newline options))

;; (pretty-print x [port]): like println, but a list that is too long for one line is printed with
;; one element on each line.
(define-strict (pretty-print x . options) (%send-pretty 'print x options))

;; (pretty-write x [port]): like pretty-print, as write shows x.
(define-strict (pretty-write x . options) (%send-pretty 'write x options))

;; (pretty-display x [port]): like pretty-print, as display shows x.
(define-strict (pretty-display x . options) (%send-pretty 'display x options))

;; (write-string text [port]): prints the characters of text, and gives their number.
(define-strict (write-string text . options)
  (apply %base:write-string text options)
  (string-length text))

;; Prints the value of a top-level form.
(define-strict (%show result) (%show-each 'print result))

(define-strict (%show-each style result)
  (for-each (lambda ((x strict))
              (unless (void? x)
                (%send style (if (eq? (%extent x) 'unfinished) (%shortened x) x) '())
                (newline)))
            (%values->list result)))

;; A copy with as many elements as the print limit allows, as x may have no end.
(define-strict (%shortened x)
  (define left (%print-limit))
  (let copy (((x strict) x))
    (cond ((vector? x) (list->vector (copy (vector->list x))))
          ((box? x) (box (! (copy (unbox x)))))
          ((immutable? x)
           (fold (lambda (entry table)
                   (let (((value strict) (copy (cdr entry)))) (hash-set table (car entry) value)))
                 x
                 (hash->list x)))
          ((not (pair? x)) x)
          ((= left 0) '(...))
          (else (set! left (- left 1))
                (let (((head strict) (copy (car x))))
                  (%cons head (copy (cdr x))))))))

(define-strict (%send style x options)
  (let (((port strict) (%optional style options (current-output-port))))
    (cond ((eq? (%extent x) 'cyclic) (%emit (%quote-if-printing style x port) x port (%shared x)))
          ((eq? style 'print) (%emit-expression x port))
          (else (%emit style x port #f)))
    (void)))

(define-strict (%put text port) (%base:write-string text port))

;; The list of a transparent structure's name and fields, or #f.
(define-strict (%visible-fields x)
  (let (((slots strict) (and (%transparent? x)
                             (not (or (box? x) (hash? x) (set? x) (regexp? x)))
                             (%record-slots x))))
    (and slots (%cons (%type-name (car slots)) (cdr slots)))))

;; The values that are printed as part of x, if it is no pair.
(define-strict (%contents x)
  (cond ((vector? x) (vector->list x))
        ((box? x) (list (unbox x)))
        ((hash? x) (hash->list x))
        ((set? x) (%in-order identity (in-set x)))
        ((%visible-fields x) => cdr)
        (else '())))

;; A table with #t for each part that occurs twice. That becomes its label when it is printed.
(define-strict (%shared whole)
  (let (((table strict) (make-strong-eqv-hash-table)))
    (let visit (((x strict) whole))
      (cond ((not (or (pair? x) (pair? (%contents x)))))
            ((hash-table-contains? table x) (hash-table-set! table x #t))
            (else (hash-table-set! table x #f)
                  (cond ((pair? x) (visit (car x)) (visit (cdr x)))
                        (else (for-each visit (%contents x)))))))
    table))

(define-strict (%label-of x labels)
  (and labels (hash-table-ref/default labels x #f)))

(define-strict (%emit style x port labels)
  (let (((label strict) (%label-of x labels)))
    (cond ((number? label) (fprintf port "#~a#" label))
          (label (let (((number strict) (hash-table-ref/default labels 'count 0)))
                   (hash-table-set! labels 'count (+ number 1))
                   (hash-table-set! labels x number)
                   (fprintf port "#~a=" number)
                   (%emit-unlabelled style x port labels)))
          (else (%emit-unlabelled style x port labels)))))

(define-strict (%emit-unlabelled style x port labels)
  (cond ((and (eq? style 'quoted) (%abbreviation x))
         (%put (%abbreviation x) port)
         (%emit style (cadr x) port labels))
        ((pair? x) (%emit-list style "(" x port labels))
        ((vector? x) (%emit-list style "#(" (vector->list x) port labels))
        ((box? x) (%put "#&" port) (%emit style (unbox x) port labels))
        ((hash? x) (%emit-table style x port labels))
        ((set? x)
         (%put "#<set:" port)
         (for-each (lambda (member) (%put " " port) (%emit style member port labels)) (%contents x))
         (%put ">" port))
        ((%visible-fields x)
         => (lambda (fields) (%emit-list style "#(struct:" fields port labels)))
        (else (%put (%atom-text x (not (eq? style 'display))) port))))

(define-strict (%emit-list style opening items port labels)
  (%put opening port)
  (let walk (((items strict) items) ((gap strict) ""))
    (cond ((null? items) (%put ")" port))
          ((and (pair? items) (or (equal? gap "") (%continues-list? style items labels)))
           (%put gap port)
           (%unpair (head tail items)
             (%emit style head port labels)
             (walk tail " ")))
          (else (%put " . " port)
                (%emit style items port labels)
                (%put ")" port)))))

;; An entry has its dot even if the value is a list.
(define-strict (%emit-table style table port labels)
  (fprintf port "#~a(" (%table-kind table))
  (fold (lambda ((entry strict) (opening strict))
          (%put opening port)
          (%emit style (car entry) port labels)
          (%put " . " port)
          (%emit style (cdr entry) port labels)
          (%put ")" port)
          " (")
        "("
        (%in-order car (hash->list table)))
  (%put ")" port))

;; Sorts what a table or a set holds, if the keys are all numbers, all symbols or all strings.
(define-strict (%in-order key items)
  (define (all? test) (every (lambda (item) (test (key item))) items))
  (cond ((all? real?) (sort items < '#:key key))
        ((all? symbol?) (sort items symbol<? '#:key key))
        ((all? string?) (sort items string<? '#:key key))
        (else items)))

(define-strict (%continues-list? style tail labels)
  (not (or (%label-of tail labels) (and (eq? style 'quoted) (%abbreviation tail)))))

(define-strict (%abbreviation x)
  (and (pair? x)
       (let (((entry strict) (assq (car x) '((quote . "'") (quasiquote . "`") (unquote . ",")
                                             (unquote-splicing . ",@")))))
         (and entry (pair? (cdr x)) (null? (cddr x)) (cdr entry)))))

(define-strict (%table-kind table)
  (if (eq? (%comparison table) equal?) "hash" "hasheq"))

(define-strict (%atom-text x write?)
  (cond ((regexp? x) (format "#~a~s" (if (pregexp? x) "px" "rx") (%regexp-source x)))
        ((error-object? x) (format "#<exn:fail ~s>" (exn-message x)))
        ((and (procedure? x) (hash-table-ref/default %given-names x #f))
         => (lambda (name) (format "#<procedure:~a>" name)))
        (else (%racket-text x write?))))

;; Whether a quoted datum can stand for x, as it cannot for a transparent structure.
(define-strict (%quotable? x)
  (if (pair? x)
      (and (%quotable? (car x)) (%quotable? (cdr x)))
      (and (not (set? x)) (not (%visible-fields x)) (every %quotable? (%contents x)))))

;; Gives the style to go on in.
(define-strict (%quote-if-printing style x port)
  (cond ((not (eq? style 'print)) style)
        (else (if (or (symbol? x) (null? x) (pair? x) (vector? x) (box? x) (hash? x))
                  (%put "'" port))
              'quoted)))

(define-strict (%emit-expression x port)
  (if (%quotable? x)
      (%emit (%quote-if-printing 'print x port) x port #f)
      (let (((call strict) (%construction x)))
        (fprintf port "(~a" (car call))
        (for-each (lambda (operand) (%put " " port) (%emit-expression operand port)) (cdr call))
        (%put ")" port))))

;; The name of a procedure that would make x, and its arguments.
(define-strict (%construction x)
  (cond ((list? x) (cons 'list x))
        ((pair? x) (let (((parts strict) (let next (((x strict) x))
                                           (if (pair? x) (cons (car x) (next (cdr x))) (list x)))))
                     (cons (if (pair? (cdr x)) 'list* 'cons) parts)))
        ((vector? x) (cons 'vector (%contents x)))
        ((box? x) (cons 'box (%contents x)))
        ((set? x) (cons 'set (%contents x)))
        ((hash? x)
         (cons (%table-kind x)
               (append-map (lambda (entry) (list (car entry) (cdr entry)))
                           (%in-order car (hash->list x)))))
        (else (%visible-fields x))))

(define %line-width 79)

(define-strict (%send-pretty style x options)
  (let (((port strict) (%optional 'pretty-print options (current-output-port))))
    (if (and (list? x) (eq? (%extent x) 'finite) (%quotable? x))
        (%emit-lines (%quote-if-printing style x port) x (if (eq? style 'print) 1 0) port)
        (%send style x options))
    (newline port)))

(define-strict (%emit-lines style x column port)
  (let (((text strict) (call-with-output-string (lambda (line) (%emit style x line #f)))))
    (if (and (pair? x) (list? x) (> (+ column (string-length text)) %line-width))
        (let walk (((items strict) x) ((gap strict) "("))
          (cond ((null? items) (%put ")" port))
                (else (%put gap port)
                      (%emit-lines style (car items) (+ column 1) port)
                      (walk (cdr items) (string-append "\n" (make-string (+ column 1) #\space))))))
        (%put text port))))
