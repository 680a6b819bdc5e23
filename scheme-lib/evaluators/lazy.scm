;; The lazy evaluator: leval's evaluation rules, in Scheme. Pairs are primitive,
;; as under --strict-pairs, until a program defines `cons`, `car` and `cdr`.
;;
;;   (load "lazy.scm")
;;   (define env (make-global-environment))
;;   (actual-value '((lambda (a b) a) 1 (/ 1 0)) env)   ; 1
;;   (driver-loop)                                      ; a REPL of its own

(include "common.scm")

;;; Evaluation

;; The result may be a thunk.
(define (lazy-eval expr env)
  (case (expression-kind expr)
    ((variable) (variable-value expr env))
    ((constant) expr)
    ((application) (lazy-application expr env))
    ((quote) (quoted-datum expr))
    ((if) (lazy-if expr env))
    ((or) (lazy-or (operands expr) env))
    ((set!) (lazy-store assign! (set-name expr) (set-value expr) env))
    ((define) (lazy-store define! (define-name expr) (define-value expr) env))
    ((lambda) (close-over expr env))
    ((begin) (lazy-sequence (operands expr) env))
    ((derived) (lazy-eval (expand expr) env))))

;; The result is never a thunk.
(define (actual-value expr env)
  (define result (lazy-eval expr env))
  (force-it result))

(define (lazy-application expr env)
  (define procedure (actual-value (operator expr) env))
  (lazy-apply procedure (operands expr) env))

;; Every operand is delayed. A primitive then forces them, and that is all the
;; difference between the two kinds of procedure.
(define (lazy-apply procedure exprs env)
  (apply-to-delayed procedure (map-in-order (lambda (expr) (delay-it expr env)) exprs)))

(define (apply-to-delayed procedure arguments)
  (cond ((primitive? procedure) (lazy-primitive procedure arguments))
        ((compound? procedure) (lazy-body procedure arguments))
        (else (not-a-procedure procedure))))

(define (lazy-primitive primitive arguments)
  (define actuals (map-in-order force-it arguments))
  (if (memq (primitive-name primitive) element-readers)
      (for-each force-elements! actuals))
  (apply-primitive primitive actuals))

(define (lazy-body procedure arguments)
  (define env (call-environment procedure arguments))
  (lazy-sequence (compound-code procedure) env))

(define (lazy-if expr env)
  (if (actual-value (if-test expr) env)
      (lazy-eval (if-then expr) env)
      (lazy-eval (if-else expr) env)))

(define (lazy-or tests env)
  (cond ((null? tests) #f)
        ((last-one? tests) (lazy-eval (car tests) env))
        (else (or (actual-value (car tests) env)
                  (lazy-or (cdr tests) env)))))

(define (lazy-store store! name expr env)
  (define value (lazy-eval expr env))
  (store! name value env))

(define (lazy-sequence exprs env)
  (cond ((last-one? exprs) (lazy-eval (car exprs) env))
        (else (lazy-eval (car exprs) env)
              (lazy-sequence (cdr exprs) env))))

(define (make-global-environment)
  (global-environment lazy-eval apply-to-delayed))

;;; Thunks

;; A thunk is waiting, running or done. Its content is an expression until it is
;; done, and the value after that.
(define thunk-tag (make-tag 'thunk))
(define (delay-it expr env) (vector thunk-tag 'waiting expr env))
(define (thunk? value) (tagged? value thunk-tag))
(define (thunk-state thunk) (vector-ref thunk 1))
(define (thunk-content thunk) (vector-ref thunk 2))
(define (thunk-environment thunk) (vector-ref thunk 3))
(define (set-thunk-state! thunk state) (vector-set! thunk 1 state))

(define (remember! thunk value)
  (set-thunk-state! thunk 'done)
  (vector-set! thunk 2 value)
  (vector-set! thunk 3 #f))

(define (force-it value)
  (if (thunk? value)
      (case (thunk-state value)
        ((done) (thunk-content value))
        ((waiting) (run-thunk value))
        ((running) (error "This value depends on itself:" (thunk-content value))))
      value))

;; A run that an error cuts short leaves the thunk waiting, ready for another try.
(define (run-thunk thunk)
  (dynamic-wind
   (lambda () (set-thunk-state! thunk 'running))
   (lambda ()
     (define expr (thunk-content thunk))
     (define env (thunk-environment thunk))
     (define value (actual-value expr env))
     (remember! thunk value)
     value)
   (lambda ()
     (if (eq? (thunk-state thunk) 'running)
         (set-thunk-state! thunk 'waiting)))))

;; Only a list of rest arguments holds thunks. These primitives look into the
;; elements of a list, so all the elements are forced for them beforehand.
(define element-readers
  '(display write error equal? memq memv assq assv list->vector caar cdar caadr cdadr))

(define (force-elements! value)
  (cond ((pair? value)
         (if (thunk? (car value))
             (set-car! value (force-it (car value))))
         (force-elements! (car value))
         (force-elements! (cdr value)))))

;;; The driver loop

;; Reads, evaluates and prints in a fresh environment until the input ends.
(define (driver-loop)
  (define env (make-global-environment))
  (let next-input ()
    (define input (begin (show-line ";;; Lazy input:") (read)))
    (cond ((eof-object? input) 'goodbye)
          (else (answer input env)
                (next-input)))))

;; What the host returns from a procedure that is called only for its effect.
(define unspecified (vector-set! (vector 0) 0 0))

(define (answer input env)
  (guard (problem (#t (show-error problem)))
    (let ()
      (define value (actual-value input env))
      (force-elements! value)
      (cond ((not (eq? value unspecified))
             (show-line ";;; Lazy value:")
             (show-line (printable value)))))))

(define (show-error problem)
  (show-line ";;; Lazy error:")
  (cond ((error-object? problem)
         (display (error-object-message problem))
         (for-each (lambda (irritant) (display " ") (display irritant))
                   (or (error-object-irritants problem) '()))
         (newline))
        (else (show-line problem))))

(define (show-line value)
  (display value)
  (newline))
