;;; Racket: paths beside a file

;; (define-runtime-path name path)
;; Defines name as the path, taken from the folder of this file. In leval a path is a string.
(define-syntax define-runtime-path
  (syntax-rules () ((_ name path) (define name (%beside-source path)))))
