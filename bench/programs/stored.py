from functools import reduce
from operator import add

steps = [None] * 4


def one_round(size):
    steps[0] = list(range(size))
    steps[1] = list(map(lambda n: n * n, steps[0]))  # noqa: C417
    steps[2] = list(filter(lambda n: n % 2 == 0, steps[1]))
    steps[3] = steps[2][::-1]
    return reduce(add, steps[3], 0)


print(sum(one_round(10000) for _ in range(150)))
