;;; Pictures: ready-made painters

;; Fills its frame with black.
(define (black frame) ((number->painter 0) frame))

;; Fills its frame with white.
(define (white frame) ((number->painter 255) frame))

;; Fills its frame with grey.
(define (gray frame) ((number->painter 150) frame))

;; Shades its frame, from black at the origin to light grey at the far corner.
(define (diagonal-shading frame)
  ((procedure->painter (lambda (x y) (* 100 (+ x y)))) frame))

;; Draws paths. Each is a list x y x y ... of points, in hundredths of the frame.
(define-strict (%trace-paths frame paths)
  (define-strict (points path)
    (if (null? path)
        '()
        (cons (make-vect (/ (car path) 100.0) (/ (cadr path) 100.0)) (points (cddr path)))))
  (for-each (lambda (path) ((vects->painter (points path)) frame)) paths))

;; A slashed letter Z.
(define (mark-of-zorro frame)
  (%trace-paths frame '((15 85 85 92 12 14 90 8) (32 50 68 54))))

;; A figure that waves one arm.
(define (wave frame)
  (%trace-paths
   frame
   '((42 100 36 86 43 70 30 68 18 74 0 92)
     (0 78 16 60 37 54 36 36 22 0)
     (38 0 51 28 62 0)
     (78 0 65 38 65 54 80 46 100 22)
     (100 36 84 58 70 68 57 70 64 86 58 100))))

;; A face with wild hair and a moustache, in place of the photograph.
(define (einstein frame)
  (%trace-paths
   frame
   '((30 66 27 48 32 28 42 14 54 12 66 22 73 42 72 66 62 76 42 76 30 66)
     (27 46 8 44 20 56 4 66 20 70 12 88 31 82 34 98 48 87 62 97 67 84 88 88 80 72 95 62 80 56 88 42
      73 44)
     (34 60 40 63 46 60) (55 61 62 65 68 60) (37 54 43 54) (58 54 64 54)
     (51 56 45 40 54 39)
     (36 27 43 35 57 35 65 27 50 29 36 27)
     (40 16 18 6 12 0) (62 18 84 8 92 0))))

;; A face in profile with a top hat, in place of the book's photograph.
(define (rogers frame)
  (%trace-paths
   frame
   '((18 68 80 72) (30 69 27 96 66 98 68 71) (29 77 67 79)
     (66 71 68 56 78 44 68 41 69 34 64 32 68 28 62 18 50 20 52 12)
     (31 69 26 50 33 32 32 18)
     (56 58 63 58) (43 56 38 53 39 45 44 43)
     (6 0 16 12 32 18 52 12 72 6 78 0) (52 12 62 15 61 4 52 12 44 4 42 15))))
