def build(size):
    items = None
    for i in range(size):
        items = (i, items)
    return items


def each(procedure, items):
    return None if items is None else (procedure(items[0]), each(procedure, items[1]))


def total_of(items):
    total = 0
    while items is not None:
        total, items = total + items[0], items[1]
    return total


print(sum(total_of(each(lambda n: n * n, build(900))) for _ in range(1000)))
