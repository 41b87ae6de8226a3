def f(rounds):
    return ronuds
f(1)
