;;; Pictures: plots and files

;; (plot items ... [count]): a picture with axes, and a curve for each list or stream. An element is
;; a number, which is drawn against its index, or a point (x . y) or (x y). It reads at most count
;; elements of each, by default 1000.
(define-strict (plot items . more)
  (let* (((picture strict) (%new-plot))
         ((has-count? strict) (and (pair? more) (number? (last more))))
         ((count strict) (if has-count? (last more) 1000)))
    (%check 'plot (lambda (n) (and (exact-integer? n) (> n 0))) "a count of 1 or more" count)
    (for-each (lambda (curve) (%plot-curve picture curve count))
              (cons items (if has-count? (list-head more (- (length more) 1)) more)))
    picture))

;; Forces no more of the list than it draws.
(define-strict (%plot-curve picture items count)
  (let walk (((items strict) items) ((index strict) 0))
    (cond ((pair? items)
           (%unpair (head tail items)
             (%plot-element picture head index)
             (if (= (+ index 1) count)
                 (%plot-cut picture count)
                 (walk (force tail) (+ index 1)))))
          ((%racket-stream? items)
           (walk (if (%racket:stream-empty? items)
                     '()
                     (%cons (%racket:stream-first items) (delay (%racket:stream-rest items))))
                 index))
          (else (%check 'plot null? "a list or a stream" items)))))

(define-strict (%racket-stream? x)
  (and (not (null? x)) (%racket:stream? x)))

(define-strict (%plot-element picture element index)
  (cond ((real? element) (%plot-point picture index element (= index 0)))
        ((and (pair? element) (real? (car element)) (real? (%sole (cdr element))))
         (%plot-point picture (car element) (%sole (cdr element)) (= index 0)))
        (else (%fail 'plot "expected a real number or a point, but got:" element))))

;; Whether x is a picture, as paint and plot make.
(define-strict (picture? x) (%picture? x))

;; Writes a picture to a file, as SVG.
(define-strict (save-picture picture path)
  (%check 'save-picture picture? "a picture" picture)
  (%check 'save-picture %svg-name? "a file name that ends in .svg" path)
  (let (((text strict) (%picture->svg picture)))
    (call-with-output-file path (lambda (port) (write-string text port)))))

(define-strict (%svg-name? path)
  (and (string? path)
       (string-ci=? (string-copy path (max 0 (- (string-length path) 4))) ".svg")))
