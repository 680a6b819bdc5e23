(take 4 powers-of-two)

(digit-sum 47)
