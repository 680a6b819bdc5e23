;; runs: lang=mit
(with-working-directory-pathname "parts"
  (lambda ()
    (load "loads.scm")
    (write (list (file-exists? "loads.scm") (file-exists? "folders.scm")))))
(newline)
(cd "parts/inner")
(load "greets")
(write (call-with-input-file "greets.scm" read-line))
(newline)
