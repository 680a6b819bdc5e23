;;; Searching and filtering lists
;;;
;;; A search stops at its answer, so it works on an infinite list that holds one.

;; The elements that satisfy keep?.
(define (filter keep? (items strict))
  (%filter 'filter keep? items))

;; The elements that do not satisfy unwanted?.
(define (remove unwanted? (items strict))
  (%filter 'remove (lambda (item) (not (unwanted? item))) items))

;; (delete x items [same?]): the elements that are not equal? to x.
(define (delete x (items strict) . options)
  (let (((same? strict) (%optional 'delete options equal?)))
    (%filter 'delete (lambda (item) (not (same? x item))) items)))

(define (%filter who keep? (items strict))
  (let next (((items strict) items))
    (if (pair? items)
        (%unpair (head tail items)
          (if (keep? head) (cons head (next tail)) (next tail)))
        (%at-end who items '()))))

;; The first element that satisfies wanted?, or #f.
(define (find wanted? (items strict))
  (let walk (((items strict) items))
    (if (pair? items)
        (%unpair (head tail items)
          (if (wanted? head) head (walk tail)))
        (%at-end 'find items #f))))

;; (any test items ...): the first true result of test on the elements, or #f.
(define (any test (items strict) . more)
  (if (null? more)
      (let walk (((items strict) items))
        (if (pair? items)
            (%unpair (head tail items)
              (or (test head) (walk tail)))
            (%at-end 'any items #f)))
      (any (%spread test) (%rows 'any (cons items more)))))

;; (every test items ...): #f as soon as an element fails test, or else the last result.
(define (every test (items strict) . more)
  (if (null? more)
      (let walk (((items strict) items) ((result strict) #t))
        (if (pair? items)
            (%unpair (head tail items)
              (let (((result strict) (test head)))
                (and result (walk tail result))))
            (%at-end 'every items result)))
      (every (%spread test) (%rows 'every (cons items more)))))

;; (count test items ...): how many elements satisfy test.
(define (count test (items strict) . more)
  (if (null? more)
      (%fold 'count (lambda (item total) (if (test item) (+ total 1) total)) 0 items)
      (count (%spread test) (%rows 'count (cons items more)))))

;; (list-index test items ...): the index of the first element that satisfies test, or #f.
(define (list-index test (items strict) . more)
  (if (null? more)
      (let walk (((items strict) items) ((index strict) 0))
        (if (pair? items)
            (%unpair (head tail items)
              (if (test head) index (walk tail (+ index 1))))
            (%at-end 'list-index items #f)))
      (list-index (%spread test) (%rows 'list-index (cons items more)))))

;; The list from the first element that is eq? to x onwards, or #f.
(define-strict (memq x items)
  (%memv 'memq x items))

;; The list from the first element that is eqv? to x onwards, or #f.
(define-strict (memv x items)
  (%memv 'memv x items))

(define-strict (%memv who x items)
  (if (pair? items)
      (%unpair (head tail items)
        (if (eqv? x head) items (%memv who x tail)))
      (%at-end who items #f)))

;; (member x items [same?]): the list from the first element that is equal? to x onwards, or #f.
(define-strict (member x items . options)
  (%member 'member (%optional 'member options equal?) x items))

(define-strict (%member who same? x items)
  (let walk (((items strict) (%skip-unlike same? #f x items)))
    (if (pair? items)
        (%unpair (head tail items)
          (if (same? x head) items (walk tail)))
        (%at-end who items #f))))

;; The first pair in entries whose car is eq? to key, or #f.
(define-strict (assq key entries)
  (%assv 'assq key (%skip-unlike eqv? #t key entries)))

;; The first pair in entries whose car is eqv? to key, or #f.
(define-strict (assv key entries)
  (%assv 'assv key (%skip-unlike eqv? #t key entries)))

(define-strict (%assv who key entries)
  (if (pair? entries)
      (%unpair (head tail entries)
        (let (((entry strict) head))
          (cond ((not (pair? entry)) (%not-an-entry who entry))
                ((eqv? key (car entry)) entry)
                (else (%assv who key tail)))))
      (%at-end who entries #f)))

;; (assoc key entries [same?]): the first pair in entries whose car is equal? to key, or #f.
(define-strict (assoc key entries . options)
  (%assoc 'assoc (%optional 'assoc options equal?) key entries))

(define-strict (%assoc who same? key entries)
  (let walk (((entries strict) (%skip-unlike same? #t key entries)))
    (if (pair? entries)
        (%unpair (head tail entries)
          (let (((entry strict) head))
            (cond ((not (pair? entry)) (%not-an-entry who entry))
                  ((same? key (car entry)) entry)
                  (else (walk tail)))))
        (%at-end who entries #f))))

(define-strict (%not-an-entry who x)
  (%fail who "expected each entry to be a pair, but got:" x))
