(take 3 pi-digits)
