;;; Vectors and strings with lists and procedures
;;;
;;; Vectors and strings hold finished values, so these procedures do all their work at once.

;; (vector-map f vector ...): like map, for vectors. It gives a new vector.
(define-strict (vector-map f elements . more)
  (list->vector (apply map f (%vectors->lists 'vector-map (cons elements more)))))

;; (vector-for-each f vector ...): calls f on each element in order, and forces each result.
(define-strict (vector-for-each f elements . more)
  (%check 'vector-for-each vector? "a vector" elements)
  (if (null? more)
      (let walk (((index strict) 0))
        (if (< index (vector-length elements))
            (let* (((element strict) (vector-ref elements index))
                   ((result strict) (f element)))
              (walk (+ index 1)))
            (%unspecified)))
      (apply for-each f (%vectors->lists 'vector-for-each (cons elements more)))))

(define (%vectors->lists who vectors)
  (map (lambda ((elements strict))
         (%check who vector? "a vector" elements)
         (vector->list elements))
       vectors))

;; (string-map f string ...): like map, for the characters of strings. It gives a new string.
(define-strict (string-map f text . more)
  (%list->string 'string-map (apply map f (%strings->lists 'string-map (cons text more)))))

;; (string-for-each f string ...): calls f on each character in order, and forces each result.
(define-strict (string-for-each f text . more)
  (apply for-each f (%strings->lists 'string-for-each (cons text more))))

(define (%strings->lists who strings)
  (map (lambda ((text strict))
         (%check who string? "a string" text)
         (string->list text))
       strings))

;; The string of a list of characters.
(define-strict (list->string characters)
  (%list->string 'list->string characters))

(define-strict (%list->string who characters)
  (or (%computed->string characters) (%force->string who characters)))

(define-strict (%force->string who characters)
  (get-output-string
   (%fold who
          (lambda ((character strict) (port strict))
            (%check who char? "a character" character)
            (write-char character port)
            port)
          (open-output-string)
          characters)))

;; (string-join strings [separator]): joins a list of strings into one. Between them it puts
;; separator, or a space if you leave that out.
(define-strict (string-join strings . options)
  (let (((separator strict) (%optional 'string-join options " "))
        ((port strict) (open-output-string)))
    (%check 'string-join string? "a string" separator)
    (%fold 'string-join
           (lambda ((text strict) (gap strict))
             (%check 'string-join string? "a string" text)
             (write-string gap port)
             (write-string text port)
             separator)
           ""
           strings)
    (get-output-string port)))
