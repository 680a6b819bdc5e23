;;; Plain models of the list procedures of (leval), and a way to compare each with the real one.

(import (prefix (leval) real:))

(define (scan-left f total xs)
  (cons total (if (null? xs) '() (scan-left f (f total (car xs)) (cdr xs)))))

(define (tails xs) (cons xs (if (null? xs) '() (tails (cdr xs)))))

(define (inits xs)
  (cons '() (if (null? xs) '() (map (lambda (ys) (cons (car xs) ys)) (inits (cdr xs))))))

(define (chunks n xs) (if (null? xs) '() (cons (take n xs) (chunks n (drop n xs)))))

(define (has? xs index) (pair? (drop index xs)))

(define (windows n xs) (if (has? xs (- n 1)) (cons (take n xs) (windows n (cdr xs))) '()))

(define (transpose rows)
  (let ((rows (filter pair? rows)))
    (if (null? rows) '() (cons (map car rows) (transpose (map cdr rows))))))

(define (group-adjacent key xs)
  (define (alike? x) (equal? (key x) (key (car xs))))
  (if (null? xs)
      '()
      (cons (cons (car xs) (take-while alike? (cdr xs)))
            (group-adjacent key (drop-while alike? (cdr xs))))))

(define (merge less? xs ys)
  (cond ((null? xs) ys)
        ((null? ys) xs)
        ((less? (car ys) (car xs)) (cons (car ys) (merge less? xs (cdr ys))))
        (else (cons (car xs) (merge less? (cdr xs) ys)))))

(define (merge-all less? lists)
  (cond ((null? lists) '())
        ((null? (car lists)) (merge-all less? (cdr lists)))
        (else (cons (caar lists) (merge less? (cdar lists) (merge-all less? (cdr lists)))))))

(define (pairs-of xs ys)
  (let diagonal ((sum 0))
    (let ((places (filter (lambda (i) (and (has? xs i) (has? ys (- sum i)))) (iota (+ sum 1)))))
      (if (null? places)
          '()
          (append (map (lambda (i) (list (list-ref xs i) (list-ref ys (- sum i)))) places)
                  (diagonal (+ sum 1)))))))

(define (unfold stop? f step seed)
  (if (stop? seed) '() (cons (f seed) (unfold stop? f step (step seed)))))

(define (concatenate lists) (fold-right append '() lists))

(define (filter-map f xs) (filter identity (map f xs)))

(define (delete-duplicates xs)
  (if (null? xs) '() (cons (car xs) (delete-duplicates (delete (car xs) (cdr xs))))))

;; The pairs and the elements that have been forced, each as the name of its list and its index.
(define forced (make-equal-hash-table))

(define (watched name items)
  (let next ((items items) (index 0))
    (hash-table-set! forced (list name index) #t)
    (if (null? items)
        '()
        (cons (begin (hash-table-set! forced (list name index 'element) #t) (car items))
              (next (cdr items) (+ index 1))))))

(define (watched-rows rows) (watched 'rows (map watched (iota (length rows)) rows)))

;; A pair of what look sees in the result of make, and what that forced.
(define (observed look make)
  (hash-table-clear! forced)
  (let (((seen strict) (!! (look (make)))))
    (let (((keys strict) (hash-table-keys forced)))
      (cons seen keys))))

(define (compare name count real model)
  (for-each (lambda (look)
              (let* (((got strict) (observed look real)) ((wanted strict) (observed look model)))
                (if (not (equal? (car got) (car wanted)))
                    (error "Another value:" name (car got) (car wanted)))
                (for-each (lambda (part)
                            (if (not (member part (cdr wanted)))
                                (error "Forced too much:" name part)))
                          (cdr got))))
            (list (lambda (result) (take count result))
                  (lambda (result) (length (take count result))))))

;; Ties under this order show whether a merge is stable.
(define (coarse<? a b) (< (quotient a 2) (quotient b 2)))

(define (half-if-even n) (and (even? n) (/ n 2)))

(define (both produce) (call-with-values produce list))

(define (compare-all count size some others lists)
  (define (xs) (watched 'xs some))
  (define (ys) (watched 'ys others))
  (define (rows) (watched-rows lists))
  (define (rising name items) (watched name (sort items coarse<?)))
  (define (rising-rows)
    (watched-rows (sort (map (lambda (row) (sort (cons 3 row) coarse<?)) lists)
                        (lambda (a b) (coarse<? (car a) (car b))))))
  (define-syntax check
    (syntax-rules ()
      ((_ real model) (compare 'real count (lambda () real) (lambda () model)))
      ((_ real model (operand ...)) (check (real operand ...) (model operand ...)))))
  (check real:scan-left scan-left (- size (xs)))
  (check real:tails tails ((xs)))
  (check real:inits inits ((xs)))
  (check real:chunks chunks (size (xs)))
  (check real:windows windows (size (xs)))
  (check real:transpose transpose ((rows)))
  (check real:group-adjacent group-adjacent (odd? (xs)))
  (check real:merge merge (coarse<? (rising 'xs some) (rising 'ys others)))
  (check real:merge-all merge-all (coarse<? (rising-rows)))
  (check real:pairs-of pairs-of ((xs) (ys)))
  (check real:unfold unfold (null? car cdr (xs)))
  (check real:concatenate concatenate ((rows)))
  (check real:filter-map filter-map (half-if-even (xs)))
  (check real:delete-duplicates delete-duplicates ((xs)))
  (check (car (both (lambda () (real:span odd? (xs))))) (take-while odd? (xs)))
  (check (cadr (both (lambda () (real:span odd? (xs))))) (drop-while odd? (xs)))
  (check (car (both (lambda () (real:partition odd? (xs))))) (filter odd? (xs)))
  (check (cadr (both (lambda () (real:partition odd? (xs))))) (remove odd? (xs)))
  (check (real:list-of (+ x y) (x in (xs)) (odd? x) (y in (ys)))
         (append-map (lambda (x) (map (lambda (y) (+ x y)) (ys))) (filter odd? (xs))))
  (check (real:priority-queue->list (apply real:priority-queue < some)) (sort some <))
  (display "agreed"))
