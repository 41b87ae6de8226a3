itertools.product([0, 1])
