;;; MIT Scheme: the working folder
;;;
;;; A pathname is a string. The process keeps its own working folder, as a host may rely on that.

;; The folder that the program has chosen, or #f.
(define %chosen (vector #f))

(define-strict (%resolved path)
  (let (((folder strict) (vector-ref %chosen 0)))
    (if (and folder (string? path)) (%joined-path folder path) path)))

;; Calls thunk with another choice of folder, and forces its result.
(define-strict (%with-choice folder thunk)
  (define (swap!)
    (let (((present strict) (vector-ref %chosen 0)))
      (vector-set! %chosen 0 folder)
      (set! folder present)))
  (dynamic-wind swap! thunk swap!))

;; The full name of the working folder.
(define (pwd) (%folder (%resolved ".")))

;; Makes path the working folder, and returns its full name.
(define-strict (cd path)
  (vector-set! %chosen 0 (%folder (%resolved path)))
  (pwd))

;; Calls thunk with path as the working folder.
(define-strict (with-working-directory-pathname path thunk)
  (%with-choice (%folder (%resolved path)) thunk))

;; The full name of the calling file, or #f.
(define (current-load-pathname) (%calling-file))

;; The part of path that names a folder.
(define-strict (directory-pathname path)
  (%check 'directory-pathname string? "a file name" path)
  (let search (((end strict) (string-length path)))
    (if (or (= end 0) (memv (string-ref path (- end 1)) '(#\/ #\\)))
        (string-head path end)
        (search (- end 1)))))

;; (merge-pathnames path [base]): path as seen from the folder of base, by default the working one.
(define-strict (merge-pathnames path . options)
  (%joined-path (directory-pathname (%optional 'merge-pathnames options (pwd))) path))

;; The text of a pathname, which is the pathname itself.
(define-strict (->namestring path)
  (%check '->namestring string? "a file name" path)
  path)

(define-strict (%in-working-folder open)
  (%strict-lambda (path . more) (apply open (%resolved path) more)))

;; (load path [environment]): as in leval, but starts from the working folder.
(define load (%in-working-folder %base:load))

;; (open-input-file path): as in leval, but starts from the working folder.
(define open-input-file (%in-working-folder %base:open-input-file))

;; (open-output-file path): as in leval, but starts from the working folder.
(define open-output-file (%in-working-folder %base:open-output-file))

;; (open-binary-input-file path): as in leval, but starts from the working folder.
(define open-binary-input-file (%in-working-folder %base:open-binary-input-file))

;; (open-binary-output-file path): as in leval, but starts from the working folder.
(define open-binary-output-file (%in-working-folder %base:open-binary-output-file))

;; (call-with-input-file path f): as in leval, but starts from the working folder.
(define call-with-input-file (%in-working-folder %base:call-with-input-file))

;; (call-with-output-file path f): as in leval, but starts from the working folder.
(define call-with-output-file (%in-working-folder %base:call-with-output-file))

;; (with-input-from-file path thunk): as in leval, but starts from the working folder.
(define with-input-from-file (%in-working-folder %base:with-input-from-file))

;; (with-output-to-file path thunk): as in leval, but starts from the working folder.
(define with-output-to-file (%in-working-folder %base:with-output-to-file))

;; (file-exists? path): as in leval, but starts from the working folder.
(define file-exists? (%in-working-folder %base:file-exists?))

;; (delete-file path): as in leval, but starts from the working folder.
(define delete-file (%in-working-folder %base:delete-file))
