(take 5 sieved)
