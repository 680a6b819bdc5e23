;;; Racket: regular expressions

(define %regexp-type (%make-record-type '%regexp '#(source px?) #t #f))

(define-strict (%new-regexp who source px?)
  (%check who string? "a string" source)
  (%regexp-places source px? "" 0)
  (%instance %regexp-type source px?))

;; A regular expression, also written #rx"source". In it a backslash makes any character stand for
;; itself, and braces are ordinary characters.
(define-strict (regexp source) (%new-regexp 'regexp source #f))

;; A regular expression, also written #px"source". It adds counts such as {2,3}, classes such as \d
;; and [[:alpha:]], and back-references such as \1.
(define-strict (pregexp source) (%new-regexp 'pregexp source #t))

;; Whether x is a regular expression.
(define-strict (regexp? x) (%record? x %regexp-type))

;; Whether x is a regular expression that pregexp made.
(define-strict (pregexp? x) (and (regexp? x) (%record-ref x %regexp-type 1 'pregexp?)))

(define-strict (%regexp-source pattern) (%record-ref pattern %regexp-type 0 'regexp))

(define-strict (%as-regexp pattern px?)
  (if (regexp? pattern) pattern (%new-regexp 'regexp pattern px?)))

;; The first match or, if all? is true, every one. Each is a list of places.
(define-strict (%matches who pattern text all?)
  (%check who (lambda (x) (or (regexp? x) (string? x))) "a regular expression" pattern)
  (%check who string? "a string" text)
  (%regexp-places (if (string? pattern) pattern (%regexp-source pattern))
                  (pregexp? pattern)
                  text
                  (if all? (+ (string-length text) 1) 1)))

(define-strict (%texts-at places text)
  (map (lambda (place) (and place (substring text (car place) (cdr place)))) places))

;; The part of text that the optional start and end choose.
(define-strict (%searched who text bounds)
  (%check who string? "a string" text)
  (if (null? bounds) text (apply substring text (filter identity bounds))))

;; (regexp-match pattern text [start [end]]): a list of the first match in text, followed by the
;; match of each group. With no match, #f.
(define-strict (regexp-match pattern text . bounds)
  (let* (((text strict) (%searched 'regexp-match text bounds))
         ((found strict) (%matches 'regexp-match pattern text #f)))
    (and (pair? found) (%texts-at (car found) text))))

;; Like regexp-match, but gives the (start . end) of each part.
(define-strict (regexp-match-positions pattern text)
  (let (((found strict) (%matches 'regexp-match-positions pattern text #f)))
    (and (pair? found) (car found))))

;; Whether a regular expression matches some part of text.
(define-strict (regexp-match? pattern text) (pair? (%matches 'regexp-match? pattern text #f)))

;; (regexp-match* pattern text [start [end]] [#:match-select f]): the list of all the matches. With
;; f, the list of f's results on what regexp-match would give for each.
(define-strict (regexp-match* pattern text . options)
  (let (((text strict) (%searched 'regexp-match* text (%without-keywords options)))
        ((select strict) (%keyword-value '#:match-select options car)))
    (map (lambda (places) (select (%texts-at places text)))
         (%matches 'regexp-match* pattern text #t))))

;; The list of the pieces of text between the matches, empty ones included.
(define-strict (regexp-split pattern text)
  (%between (%matches 'regexp-split pattern text #t) text))

(define-strict (%between matches text)
  (let next (((matches strict) matches) ((start strict) 0))
    (if (null? matches)
        (%list (substring text start))
        (%cons (substring text start (caaar matches)) (next (cdr matches) (cdaar matches))))))

;; A copy of text with insert in place of the first match. In insert, & stands for the match and \1
;; for its first group. It may also be a procedure of the match and the groups.
(define-strict (regexp-replace pattern text insert)
  (%replaced (%matches 'regexp-replace pattern text #f) text insert))

;; Like regexp-replace, for every match.
(define-strict (regexp-replace* pattern text insert)
  (%replaced (%matches 'regexp-replace* pattern text #t) text insert))

(define-strict (%replaced matches text insert)
  (define (inserted (groups strict))
    (if (procedure? insert) (apply insert groups) (%filled-in insert groups)))
  (string-join (interleave (%between matches text)
                           (map (lambda (places) (inserted (%texts-at places text))) matches))
               ""))

(define-strict (%filled-in insert groups)
  (define (group (number strict)) (or (and (< number (length groups)) (list-ref groups number)) ""))
  (let next (((rest strict) (string->list insert)) ((parts strict) '()))
    (cond ((null? rest) (string-append* (reverse parts)))
          ((eqv? (car rest) #\&) (next (cdr rest) (%cons (group 0) parts)))
          ((or (not (eqv? (car rest) #\\)) (null? (cdr rest)))
           (next (cdr rest) (%cons (string (car rest)) parts)))
          ((char<=? #\0 (cadr rest) #\9)
           (next (cddr rest) (%cons (group (digit-value (cadr rest))) parts)))
          ((eqv? (cadr rest) #\$) (next (cddr rest) parts))
          (else (next (cddr rest) (%cons (string (cadr rest)) parts))))))

;; The source of a regular expression that matches exactly text.
(define-strict (regexp-quote text) (regexp-replace* "[][.*?+|(){}\\$^]" text "\\\\&"))
