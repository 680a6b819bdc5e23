;;; SRFI 28: format

;; (format template x ...): a string made from template. In it ~a displays the next x, ~s writes the
;; next x, ~% or ~n is a new line and ~~ is a tilde.
(define-strict (format template . items)
  (%check 'format string? "a template string" template)
  (call-with-output-string
   (lambda ((port strict))
     (let walk (((chars strict) (string->list template)) ((items strict) items))
       (cond ((null? chars)
              (if (pair? items) (%fail 'format "too many values for the template:" template)))
             ((not (char=? (car chars) #\~))
              (write-char (car chars) port)
              (walk (cdr chars) items))
             ((null? (cdr chars)) (%fail 'format "the template ends in a lone ~:" template))
             (else (walk (cddr chars) (%print-directive (cadr chars) items template port))))))))

;; Gives the items that are left.
(define-strict (%print-directive letter items template port)
  (case letter
    ((#\a #\s)
     (if (null? items) (%fail 'format "too few values for the template:" template))
     (if (char=? letter #\a) (display (car items) port) (write (car items) port))
     (cdr items))
    ((#\% #\n) (newline port) items)
    ((#\~) (write-char #\~ port) items)
    (else (%fail 'format "expected ~a, ~s, ~% or ~~, but got:" (string #\~ letter)))))
