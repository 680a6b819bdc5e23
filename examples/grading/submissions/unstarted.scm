;; This one holds only a comment.
