;; An event-driven simulator of digital circuits: an adder made of NAND gates.
;; runs: strict

(define now 0)
(define events '())

;; Events are (time . action), by time and then by order of arrival.
(define (schedule! wait action)
  (define due (+ now wait))
  (set! events
        (let insert ((rest events))
          (if (or (null? rest) (< due (caar rest)))
              (cons (cons due action) rest)
              (cons (car rest) (insert (cdr rest)))))))

(define (settle!)
  (unless (null? events)
    (let ((event (car events)))
      (set! events (cdr events))
      (set! now (car event))
      ((cdr event))
      (settle!))))

(define (wire)
  (let ((level 0) (listeners '()))
    (lambda (message . arguments)
      (case message
        ((level) level)
        ((listen!) (set! listeners (append listeners arguments)))
        ((drive!) (unless (= level (car arguments))
                    (set! level (car arguments))
                    (for-each (lambda (listener) (listener)) listeners)))))))

(define (nand a b)
  (define out (wire))
  (define (update)
    (let ((level (- 1 (* (a 'level) (b 'level)))))
      (schedule! 2 (lambda () (out 'drive! level)))))
  (a 'listen! update)
  (b 'listen! update)
  (update)
  out)

;; Gives the wires for a xor b and for a nand b.
(define (xor-and-nand a b)
  (let ((middle (nand a b)))
    (values (nand (nand a middle) (nand b middle)) middle)))

;; Buses are lists of wires, the lowest bit first.
(define (adder as bs carry)
  (if (null? as)
      (list carry)
      (let*-values (((half not-both) (xor-and-nand (car as) (car bs)))
                    ((sum not-carried) (xor-and-nand half carry)))
        (cons sum (adder (cdr as) (cdr bs) (nand not-both not-carried))))))

(define (drive-bus! bus n)
  (unless (null? bus)
    ((car bus) 'drive! (remainder n 2))
    (drive-bus! (cdr bus) (quotient n 2))))

(define (bus-value bus)
  (fold-right (lambda (bit higher) (+ (bit 'level) (* 2 higher))) 0 bus))

(define left (list (wire) (wire) (wire) (wire)))
(define right (list (wire) (wire) (wire) (wire)))
(define total (adder left right (wire)))
(settle!)

(define (try a b)
  (define start now)
  (drive-bus! left a)
  (drive-bus! right b)
  (settle!)
  (for-each display (list a " + " b " = " (bus-value total) " after " (- now start)))
  (newline))

(try 1 0)
(try 5 6)
(try 15 1)
(try 15 15)
(try 0 0)
