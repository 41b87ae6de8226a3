sum = 0
sum([1, 2])
