(take 8 hamming)
