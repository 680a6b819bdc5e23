;;; Racket: strings and formats

;; (format template x ...): a string made from template. Each ~a, ~s or ~v in it stands for the next
;; x, as display, write or print shows it. ~n ends a line, and ~~ is a tilde.
(define-strict (format template . items)
  (call-with-output-string (lambda (port) (%format 'format port template items))))

;; (printf template x ...): prints what format would give.
(define-strict (printf template . items)
  (%format 'printf (current-output-port) template items))

;; (eprintf template x ...): like printf, on the error port.
(define-strict (eprintf template . items)
  (%format 'eprintf (current-error-port) template items))

;; (fprintf port template x ...): like printf, on port.
(define-strict (fprintf port template . items)
  (%format 'fprintf port template items))

(define-strict (%format who port template items)
  (%check who string? "a template string" template)
  (let walk (((characters strict) (string->list template)) ((items strict) items))
    (cond ((null? characters)
           (if (pair? items) (%fail who "the template has no place for:" (car items)) (void)))
          ((not (eqv? (car characters) #\~))
           (write-char (car characters) port)
           (walk (cdr characters) items))
          ((null? (cdr characters)) (%fail who "the template ends in a tilde:" template))
          ((memv (cadr characters) '(#\n #\N #\% #\~))
           (write-char (if (eqv? (cadr characters) #\~) #\~ #\newline) port)
           (walk (cddr characters) items))
          ((char-whitespace? (cadr characters))
           (walk (drop-while char-whitespace? (cdr characters)) items))
          ((null? items) (%fail who "too few arguments for the template:" template))
          (else (! (%fill-in who port (char-downcase (cadr characters)) (car items)))
                (walk (cddr characters) (cdr items))))))

(define-strict (%fill-in who port directive x)
  (case directive
    ((#\a #\c) (display x port))
    ((#\s) (write x port))
    ((#\v #\e) (print x port))
    ((#\b) (display (number->string x 2) port))
    ((#\o) (display (number->string x 8) port))
    ((#\x) (display (number->string x 16) port))
    (else (%fail who "this letter means nothing after a tilde:" directive))))

;; (~a x ... [#:separator text] [#:min-width n] [#:align side] [#:pad-string text]): what display
;; shows of each x, as one string.
(define-strict (~a . arguments) (%shown-as-text "~a" "" arguments))

;; (~s x ...): like ~a, but shows each x as write does, with spaces between.
(define-strict (~s . arguments) (%shown-as-text "~s" " " arguments))

;; (~v x ...): like ~a, but shows each x as print does, with spaces between.
(define-strict (~v . arguments) (%shown-as-text "~v" " " arguments))

(define-strict (%shown-as-text template separator arguments)
  (%padded (string-join (map (lambda (x) (format template x)) (%without-keywords arguments))
                        (%keyword-value '#:separator arguments separator))
           (%keyword-value '#:align arguments 'left)
           arguments))

(define-strict (%padded text side options)
  (let* (((width strict) (%keyword-value '#:min-width options (%keyword-value '#:width options 0)))
         ((fill strict) (string-ref (%keyword-value '#:pad-string options " ") 0))
         ((missing strict) (max 0 (- width (string-length text))))
         ((before strict) (case side ((right) missing) ((center) (quotient missing 2)) (else 0))))
    (string-append (make-string before fill) text (make-string (- missing before) fill))))

;; (~r x [#:precision digits] [#:min-width n]): a string of x in decimal, with at most digits places
;; after the point, by default 6. For exactly 2 places, write #:precision '(= 2).
(define-strict (~r x . options)
  (let* (((precision strict) (%keyword-value '#:precision options 6))
         ((text strict) (real->decimal-string x (if (pair? precision) (cadr precision) precision))))
    (%padded (if (pair? precision) text (regexp-replace "[.]?0*$" text ""))
             'right
             options)))

;; (real->decimal-string x [digits]): a string of x in decimal, rounded to digits places after the
;; point, by default 2.
(define-strict (real->decimal-string x . options)
  (let* (((digits strict) (%optional 'real->decimal-string options 2))
         ((scale strict) (expt 10 digits))
         ((scaled strict) (round (* (abs (exact x)) scale))))
    (string-append (if (< x 0) "-" "")
                   (number->string (quotient scaled scale))
                   "."
                   (string-copy (number->string (+ scale (remainder scaled scale))) 1))))

;; (number->string x [radix]): the text of a number.
(define-strict (number->string x . options)
  (if (and (number? x) (eqv? 10 (%optional 'number->string options 10)))
      (%racket-text x #f)
      (apply %base:number->string x options)))

;; (string-trim text [separator] [#:left? yes] [#:right? yes] [#:repeat? yes]): a string without the
;; white space at its ends, or without one separator at each. With #:repeat? #t, all of them go.
(define-strict (string-trim text . options)
  (%check 'string-trim string? "a string" text)
  (let (((separator strict) (%optional 'string-trim (%without-keywords options) #f))
        ((left? strict) (%keyword-value '#:left? options #t))
        ((right? strict) (%keyword-value '#:right? options #t))
        ((repeat? strict) (%keyword-value '#:repeat? options #f)))
    (if separator
        (%without-separators text (%separator 'string-trim separator repeat?) left? right?)
        (let trim (((start strict) 0) ((end strict) (string-length text)))
          (cond ((= start end) "")
                ((and left? (char-whitespace? (string-ref text start))) (trim (+ start 1) end))
                ((and right? (char-whitespace? (string-ref text (- end 1)))) (trim start (- end 1)))
                (else (substring text start end)))))))

;; A regular expression for a separator, or for a run of them.
(define-strict (%separator who separator repeat?)
  (%check who
          (lambda (x) (or (string? x) (regexp? x))) "a string or a regular expression" separator)
  (%wrapped (if (string? separator) (regexp (regexp-quote separator)) separator)
            "(?:"
            (if repeat? ")+" ")")))

(define-strict (%wrapped pattern before after)
  (%new-regexp 'regexp (string-append before (%regexp-source pattern) after) (pregexp? pattern)))

(define-strict (%without-separators text separator left? right?)
  (let (((text strict) (if left? (regexp-replace (%wrapped separator "^" "") text "") text)))
    (if right? (regexp-replace (%wrapped separator "" "$") text "") text)))

;; (string-split text [separator] [#:trim? yes] [#:repeat? yes]): the list of the pieces between
;; separators, after one is trimmed from each end. With no separator, the list of the words.
(define-strict (string-split text . options)
  (%check 'string-split string? "a string" text)
  (let (((separator strict) (%optional 'string-split (%without-keywords options) #f))
        ((trim? strict) (%keyword-value '#:trim? options #t))
        ((repeat? strict) (%keyword-value '#:repeat? options #f)))
    (if (and trim? (not separator))
        (%base:string-split text)
        (let (((all strict) (%pieces 'string-split text (or separator (pregexp "\\s+")) repeat?)))
          (cond ((equal? text "") '())
                ((or (not trim?) (equal? separator "")) all)
                (else (let* (((later strict) (if (equal? (car all) "") (cdr all) all))
                             ((kept strict)
                              (if (equal? (last later) "") (drop-right later 1) later)))
                        (if (equal? kept '("")) '() kept))))))))

(define-strict (%pieces who text separator repeat?)
  (if (and (non-empty-string? separator) (not repeat?))
      (%base:string-split text separator)
      (regexp-split (%separator who separator repeat?) text)))

;; (string-replace text old new [#:all? yes]): a copy of text with new in place of each occurrence
;; of old. With #:all? #f, only of the first.
(define-strict (string-replace text old new . options)
  (%check 'string-replace string? "a string" text)
  (%check 'string-replace string? "a string" new)
  (%optional 'string-replace (cons #f (%without-keywords options)) #f)
  (if (%keyword-value '#:all? options #t)
      (string-join (%pieces 'string-replace text old #f) new)
      (regexp-replace (%separator 'string-replace old #f) text (const new))))

;; (substring text start [end]): the characters from start up to just before end.
(define-strict (substring text start . options) (apply string-copy text start options))

;; The strings in a list, appended.
(define-strict (string-append* texts) (apply string-append texts))

;; Calls thunk with the characters of text as the current input.
(define-strict (with-input-from-string text thunk)
  (parameterize ((current-input-port (open-input-string text))) (thunk)))

;; Displays each element of a list on a line of its own.
(define-strict (display-lines items) (for-each displayln items))

;; Whether part occurs in text.
(define-strict (string-contains? text part) (and (string-contains text part) #t))

;; Whether text starts with prefix.
(define-strict (string-prefix? text prefix) (%base:string-prefix? prefix text))

;; Whether text ends with suffix.
(define-strict (string-suffix? text suffix) (%base:string-suffix? suffix text))

;; Whether x is a string that is not empty.
(define-strict (non-empty-string? x) (and (string? x) (> (string-length x) 0)))

;; The string of (f 0), (f 1), ... with count characters.
(define-strict (build-string count f) (list->string (build-list count f)))

;; (symbol<? symbol ...): whether the symbols' names are in alphabetical order.
(define-strict (symbol<? . symbols) (apply string<? (map symbol->string symbols)))
