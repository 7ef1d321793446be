def tree(depth):
    return ["leaf", 1] if depth == 0 else [tree(depth - 1), depth, tree(depth - 1)]


def data():
    return [tree(13), [[n, "name", n * 0.5] for n in range(10000)], [str(n) for n in range(10000)]]


one, other = data(), data()
print(sum(one == other for _ in range(50)))
