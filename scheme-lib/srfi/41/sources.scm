;;; SRFI 41: making streams

;; The stream of a list's elements.
(define-strict (list->stream items)
  (if (not (pair? items)) (%at-end 'list->stream items #f))
  (let next (((items strict) items))
    (if (pair? items)
        (%unpair (head tail items)
          (stream-cons head (next tail)))
        (%at-end 'list->stream items stream-null))))

;; (port->stream [port]): the stream of a port's characters. Each is read when it is needed.
(define-strict (port->stream . options)
  (let (((port strict) (%optional 'port->stream options (current-input-port))))
    (%check 'port->stream input-port? "an input port" port)
    (%stream-loop 'port->stream next ()
      (let (((char strict) (read-char port)))
        (if (eof-object? char) stream-null (%link (make-promise char) (next)))))))

;; (stream-constant x ...): the arguments, over and over.
(define (stream-constant . items)
  (define once (list->stream items))
  (define ring (%delayed 'stream-constant (stream-append once ring)))
  (if (null? items) stream-null ring))

;; (stream-from start [step]): the infinite stream of numbers from start, step apart. By default
;; step is 1.
(define-strict (stream-from start . options)
  (let (((step strict) (%optional 'stream-from options 1)))
    (%check 'stream-from number? "a number" start)
    (%check 'stream-from number? "a number" step)
    (%stream-loop 'stream-from next ((n start))
      (%link (make-promise n) (next (+ n step))))))

;; (stream-range start end [step]): the numbers from start that come before end, step apart. The
;; default step is 1 or -1, whichever leads towards end.
(define-strict (stream-range start end . options)
  (%check 'stream-range number? "a number" start)
  (%check 'stream-range number? "a number" end)
  (let (((step strict) (%optional 'stream-range options (if (< start end) 1 -1))))
    (%check 'stream-range number? "a number" step)
    (%stream-loop 'stream-range next ((n start))
      (if (if (> step 0) (< n end) (> n end))
          (%link (make-promise n) (next (+ n step)))
          stream-null))))

;; The infinite stream x, (f x), (f (f x)), ...
(define-strict (stream-iterate f x)
  (%check-procedure 'stream-iterate f)
  (let next (((x strict) x))
    (stream-cons x (next (f x)))))

;; The stream (f seed), (f (step seed)), ... for as long as the seeds satisfy go-on?.
(define-strict (stream-unfold f go-on? step seed)
  (%check-procedure 'stream-unfold f)
  (%check-procedure 'stream-unfold go-on?)
  (%check-procedure 'stream-unfold step)
  (%stream-loop 'stream-unfold next ((seed seed))
    (if (go-on? seed)
        (stream-cons (f seed) (next (step seed)))
        stream-null)))

;; Several streams, as multiple values. (step seed) must return the next seed, and then one value
;; for each stream: a list that holds its next element, #f for no element yet, or () for its end.
(define-strict (stream-unfolds step seed)
  (%check-procedure 'stream-unfolds step)
  (let (((rounds strict) (%rounds step seed)))
    (apply values
           (map (lambda (index) (%outputs-at index rounds))
                (iota (length (stream-car rounds)))))))

;; The infinite stream of the lists of what step returns after each seed.
(define-strict (%rounds step seed)
  (let (((results strict) (%values->list (step seed))))
    (%check 'stream-unfolds pair? "the procedure to return a seed" results)
    (%unpair (seed outputs results)
      (stream-cons outputs (%rounds step seed)))))

(define-strict (%outputs-at index rounds)
  (%stream-loop 'stream-unfolds next ((rounds rounds))
    (let (((output strict) (car (%pair-at 'stream-unfolds (stream-car rounds) index)))
          ((later strict) (stream-cdr rounds)))
      (cond ((pair? output) (%link (delay (car output)) (next later)))
            ((null? output) stream-null)
            ((not output) (next later))
            (else (%fail 'stream-unfolds "expected (element), #f or (), but got:" output))))))
