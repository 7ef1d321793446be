from functools import reduce
from operator import add


def one_round(size):
    return reduce(add, reversed(list(filter(lambda n: n % 2 == 0, map(lambda n: n * n, range(size))))), 0)  # noqa: C417


print(sum(one_round(10000) for _ in range(150)))
