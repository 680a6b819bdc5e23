;; Reading a program from a file, for the `include` form.

;; The forms of a file. An `include` among them names a file beside this one.
(define (read-program path)
  (define port (open-input-file path))
  (define forms (read-forms port))
  (define (relocate form)
    (if (and (pair? form) (eq? (car form) 'include))
        (list 'include (path-beside path (cadr form)))
        form))
  (close-port port)
  (map relocate forms))

(define (read-forms port)
  (define form (read port))
  (define later (if (eof-object? form) '() (read-forms port)))
  (if (eof-object? form) '() (cons form later)))

;; The path of `name`, taken from the folder that holds the file at `path`.
(define (path-beside path name)
  (define (slash-at? text index) (char=? (string-ref text index) #\/))
  (define (folder-end end)
    (if (or (= end 0) (slash-at? path (- end 1)))
        end
        (folder-end (- end 1))))
  (if (slash-at? name 0)
      name
      (string-append (substring path 0 (folder-end (string-length path))) name)))
