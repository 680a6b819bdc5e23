;; Compositions of car and cdr. Each leaf of a tree spells the path that reaches it.
;; runs: strict lazy
(define (tree depth path)
  (if (= depth 0)
      path
      (cons (tree (- depth 1) (string-append "a" path))
            (tree (- depth 1) (string-append "d" path)))))
(define (follow depth . selectors) (map (lambda (select) (select (tree depth ""))) selectors))
(follow 2 caar cadr cdar cddr)
;=> (aa ad da dd)
(follow 3 caaar caadr cadar caddr cdaar cdadr cddar cdddr)
;=> (aaa aad ada add daa dad dda ddd)
(follow 4 caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr)
;=> (aaaa aaad aada aadd adaa adad adda addd)
(follow 4 cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr)
;=> (daaa daad dada dadd ddaa ddad ddda dddd)
