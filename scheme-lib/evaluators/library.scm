;; List procedures, written in the evaluated language. The host's own would not
;; do: they cannot call our procedures, and on a lazy host they put work off.

(define library-definitions
  '((define true #t)
    (define false #f)

    (define (map f items . others)
      (define (map-one f items)
        (if (null? items)
            '()
            (cons (f (car items)) (map-one f (cdr items)))))
      (define (map-many lists)
        (if (memq '() lists)
            '()
            (cons (apply f (map-one car lists)) (map-many (map-one cdr lists)))))
      (if (null? others) (map-one f items) (map-many (cons items others))))

    (define (for-each f items)
      (cond ((null? items) 'done)
            (else (f (car items))
                  (for-each f (cdr items)))))

    (define (filter keep? items)
      (cond ((null? items) '())
            ((keep? (car items)) (cons (car items) (filter keep? (cdr items))))
            (else (filter keep? (cdr items)))))

    (define (append . lists)
      (define (join front back)
        (if (null? front) back (cons (car front) (join (cdr front) back))))
      (cond ((null? lists) '())
            ((null? (cdr lists)) (car lists))
            (else (join (car lists) (apply append (cdr lists))))))

    (define (reverse items)
      (let move ((items items) (moved '()))
        (if (null? items) moved (move (cdr items) (cons (car items) moved)))))

    (define (list-ref items index)
      (if (= index 0) (car items) (list-ref (cdr items) (- index 1))))

    (define (member item items)
      (cond ((null? items) #f)
            ((equal? item (car items)) items)
            (else (member item (cdr items)))))

    (define (assoc key entries)
      (cond ((null? entries) #f)
            ((equal? key (car (car entries))) (car entries))
            (else (assoc key (cdr entries)))))))
