;;; SRFI 41: streams from streams
;;;
;;; Each of these checks its arguments and returns at once. None computes an element that it only
;;; passes on.

;; (stream-append s ...): the elements of all the streams, one stream after another.
(define-strict (stream-append . streams)
  (%check-streams 'stream-append streams)
  (if (null? streams)
      stream-null
      (%stream-loop 'stream-append next ((s (car streams)) (later (cdr streams)))
        (if (null? later)
            s
            (%if-linked (element others s 'stream-append)
              (%link element (next others later))
              (next (car later) (cdr later)))))))

(define-strict (%check-streams who streams)
  (for-each (lambda (s) (%check-stream who s)) streams))

;; The elements of a stream of streams, one stream after another.
(define-strict (stream-concat streams)
  (%check-stream 'stream-concat streams)
  (%stream-loop 'stream-concat next ((s stream-null) (streams streams))
    (%if-linked (element others s 'stream-concat)
      (%link element (next others streams))
      (%if-linked (following later streams 'stream-concat)
        (next (force following) later)
        stream-null))))

;; The first count elements of a stream, or all if there are fewer.
(define-strict (stream-take count s)
  (%check-count 'stream-take count)
  (%check-stream 'stream-take s)
  (%stream-loop 'stream-take next ((left count) (s s))
    (if (= left 0)
        stream-null
        (%if-linked (element others s 'stream-take)
          (%link element (next (- left 1) others))
          stream-null))))

;; What follows the first count elements of a stream, if anything.
(define-strict (stream-drop count s)
  (%check-count 'stream-drop count)
  (%check-stream 'stream-drop s)
  (%stream-loop 'stream-drop next ((left count) (s s))
    (if (= left 0)
        s
        (%if-linked (element others s 'stream-drop)
          (next (- left 1) others)
          stream-null))))

;; The elements of a stream before the first one that fails keep?.
(define-strict (stream-take-while keep? s)
  (%check-procedure 'stream-take-while keep?)
  (%check-stream 'stream-take-while s)
  (%stream-loop 'stream-take-while next ((s s))
    (%if-linked (element others s 'stream-take-while)
      (if (keep? (force element)) (%link element (next others)) stream-null)
      stream-null)))

;; The stream from the first element that fails skip? onwards.
(define-strict (stream-drop-while skip? s)
  (%check-procedure 'stream-drop-while skip?)
  (%check-stream 'stream-drop-while s)
  (%stream-loop 'stream-drop-while next ((s s))
    (%if-linked (element others s 'stream-drop-while)
      (if (skip? (force element)) (next others) s)
      stream-null)))

;; The stream of the elements that satisfy keep?.
(define-strict (stream-filter keep? s)
  (%check-procedure 'stream-filter keep?)
  (%check-stream 'stream-filter s)
  (%stream-loop 'stream-filter next ((s s))
    (%if-linked (element others s 'stream-filter)
      (if (keep? (force element)) (%link element (next others)) (next others))
      stream-null)))

;; (stream-map f s ...): the stream of the results of calling f on each element. With several
;; streams, f gets one element from each, until one stream ends.
(define-strict (stream-map f s . more)
  (%check-procedure 'stream-map f)
  (%check-stream 'stream-map s)
  (if (null? more)
      (%stream-loop 'stream-map next ((s s))
        (%if-linked (element others s 'stream-map)
          (%link (delay (f (force element))) (next others))
          stream-null))
      (stream-map (%spread f) (%zip 'stream-map (%cons s more)))))

;; (stream-zip s ...): a list of the first elements, a list of the second, ... until a stream ends.
(define-strict (stream-zip s . more)
  (%zip 'stream-zip (%cons s more)))

(define-strict (%zip who streams)
  (%check-streams who streams)
  (%stream-loop who next ((streams streams))
    (let gather (((streams strict) streams) ((elements strict) '()) ((tails strict) '()))
      (if (null? streams)
          (%link (delay (map force (reverse elements))) (next (reverse tails)))
          (%if-linked (element others (car streams) who)
            (gather (cdr streams) (%cons element elements) (%cons others tails))
            stream-null)))))

;; The stream initial, (f initial a), (f (f initial a) b), ... for the elements a, b, ... of s.
(define-strict (stream-scan f initial s)
  (%check-procedure 'stream-scan f)
  (%check-stream 'stream-scan s)
  (let next (((total strict) initial) ((s strict) s))
    (stream-cons total
                 (%if-linked (element others s 'stream-scan)
                   (next (f total (force element)) others)
                   stream-null))))

;; A stream's elements in the opposite order.
(define-strict (stream-reverse s)
  (%check-stream 'stream-reverse s)
  (%stream-loop 'stream-reverse next ((s s) (reversed stream-null))
    (%if-linked (element others s 'stream-reverse)
      (next others (%link element reversed))
      reversed)))
