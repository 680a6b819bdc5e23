;;; SRFI 1: folding and mapping

;; Like fold-right, but starts from the last element. Only the empty list gives initial.
(define (reduce-right f initial (items strict))
  (if (pair? items)
      (let next (((items strict) items))
        (%unpair (head tail items)
          (let (((tail strict) tail))
            (if (pair? tail)
                (f head (next tail))
                (%at-end 'reduce-right tail head)))))
      (%at-end 'reduce-right items initial)))

;; (pair-fold f initial items ...): like fold, but f gets each pair instead of its element.
(define (pair-fold f initial items . more)
  (%fold 'pair-fold (%spread-before f) initial (%pair-rows 'pair-fold (cons items more))))

;; (pair-fold-right f initial items ...): like fold-right, but f gets each pair.
(define (pair-fold-right f initial items . more)
  (fold-right (%spread-before f) initial (%pair-rows 'pair-fold-right (cons items more))))

;; (pair-for-each f items ...): like for-each, but f gets each pair.
(define (pair-for-each f items . more)
  (for-each (%spread f) (%pair-rows 'pair-for-each (cons items more))))

;; The lists, then their tails, and so on until one ends. A row's tails are taken before the row is
;; handed out, so changing its pairs does not change the walk.
(define-strict (%pair-rows who lists)
  (let (((halves strict) (%heads-and-tails who lists)))
    (if halves
        (%unpair (heads tails halves)
          (cons lists (%pair-rows who tails)))
        '())))

;; (map-in-order f items ...): like map, but each element is computed as soon as its pair is
;; reached. So f is called in order, whichever elements are read.
(define (map-in-order f (items strict) . more)
  (if (null? more)
      (let next (((items strict) items))
        (if (pair? items)
            (%unpair (head tail items)
              (let (((result strict) (f head)))
                (%cons-once result (next tail))))
            (%at-end 'map-in-order items '())))
      (map-in-order (%spread f) (%rows 'map-in-order (cons items more)))))

;; (filter-map f items ...): the results of f on the elements, without those that are #f.
(define (filter-map f (items strict) . more)
  (if (null? more)
      (let next (((items strict) items))
        (if (pair? items)
            (%unpair (head tail items)
              (let (((result strict) (f head)))
                (if result (cons result (next tail)) (next tail))))
            (%at-end 'filter-map items '())))
      (filter-map (%spread f) (%rows 'filter-map (cons items more)))))

;; Another name for map.
(define map! map)

;; Another name for append-map.
(define append-map! append-map)
