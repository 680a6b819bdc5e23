;; A register machine: an assembler that makes closures, a stack and a counter.
;; runs: strict

;; Runs `program` with the given (register . value) inputs, and reports `out`.
(define (run-machine program inputs)
  (define registers (map (lambda (input) (cons (car input) (cdr input))) inputs))
  (define labels '())
  (define next '())
  (define stack '())
  (define steps 0)
  (define deepest 0)
  (define operations `((+ . ,+) (- . ,-) (* . ,*) (< . ,<) (= . ,=) (half . ,half) (odd? . ,odd?)))

  (define (register name)
    (or (assq name registers)
        (begin (set! registers (cons (cons name 0) registers))
               (car registers))))

  (define (source operand)
    (cond ((number? operand) (lambda () operand))
          ((symbol? operand) (let ((cell (register operand))) (lambda () (cdr cell))))
          ((eq? (car operand) 'label) (lambda () (cdr (assq (cadr operand) labels))))
          (else (let ((operation (cdr (assq (car operand) operations)))
                      (readers (map source (cdr operand))))
                  (lambda () (apply operation (map (lambda (get) (get)) readers)))))))

  (define (assemble-one kind . parts)
    (case kind
      ((move) (let ((cell (register (car parts))) (get (source (cadr parts))))
                (lambda () (set-cdr! cell (get)))))
      ((jump) (let ((target (source (car parts))))
                (lambda () (set! next (target)))))
      ((jump-if) (let ((test (source (car parts))) (target (source (cadr parts))))
                   (lambda () (if (test) (set! next (target))))))
      ((push) (let ((get (source (car parts))))
                (lambda ()
                  (set! stack (cons (get) stack))
                  (set! deepest (max deepest (length stack))))))
      ((pop) (let ((cell (register (car parts))))
               (lambda () (set-cdr! cell (car stack)) (set! stack (cdr stack)))))
      (else (error "Unknown instruction:" kind))))

  (define (assemble line later)
    (cond ((symbol? line) (set! labels (cons (cons line later) labels)) later)
          (else (cons (apply assemble-one line) later))))

  (set! next (fold-right assemble '() program))
  (do () ((null? next))
    (let ((instruction (car next)))
      (set! next (cdr next))
      (set! steps (+ steps 1))
      (instruction)))
  (display `(out ,(cdr (register 'out)) steps ,steps deepest ,deepest))
  (newline))

(define (half n) (quotient n 2))

(define power-by-squaring
  '((move out 1)
    again (jump-if (= n 0) (label end))
          (jump-if (odd? n) (label multiply))
          (move base (* base base))
          (move n (half n))
          (jump (label again))
    multiply (move out (* out base))
          (move n (- n 1))
          (jump (label again))
    end))

;; Counts the moves of the towers of Hanoi, by two recursive calls.
(define hanoi
  '((move return (label end))
    solve (jump-if (= n 0) return)
          (push return)
          (move n (- n 1))
          (push n)
          (move return (label second-half))
          (jump (label solve))
    second-half (move out (+ out 1))
          (pop n)
          (pop return)
          (jump (label solve))
    end))

(run-machine power-by-squaring '((base . 3) (n . 50)))
(run-machine hanoi '((n . 3)))
(run-machine hanoi '((n . 10)))
