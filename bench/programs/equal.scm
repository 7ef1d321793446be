;; Two of each: a tree, a long list of records, and a vector of strings.
(define (tree depth)
  (if (= depth 0) '(leaf 1) (list (tree (- depth 1)) depth (tree (- depth 1)))))

(define (data)
  (list (tree 13)
        (map (lambda (n) (list n 'name (* n 0.5))) (iota 10000))
        (list->vector (map number->string (iota 10000)))))

(define one (data))
(define other (data))

(display (count (lambda (round) (equal? one other)) (iota 50)))
(newline)
