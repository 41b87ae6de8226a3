state = [1, 2, 3]
state[len(state)/2]
