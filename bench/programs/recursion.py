import sys


def ackermann(m, n):
    while m:
        m, n = m - 1, ackermann(m, n - 1) if n else 1
    return n + 1


def sum_to(n):
    return n + sum_to(n - 1) if n else 0


sys.setrecursionlimit(100000)
print(ackermann(3, 8) + sum(sum_to(50000) for _ in range(20)))
