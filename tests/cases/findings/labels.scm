;; A labelled tail whose first element is itself a reference.
;; runs: lazy strict
(write '#0=(1 . #1=(#0# . #1#)))
;=> #0=(1 . #1=(#0# . #1#))
(write-shared '(#0=(a) . #1=(#0# #1#)))
;=> (#0=(a) . #1=(#0# #1#))
