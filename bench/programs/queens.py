def is_safe(row, placed):
    distance = 1
    while placed:
        other, placed = placed
        if other == row or abs(other - row) == distance:
            return False
        distance += 1
    return True


def solutions(size, column, placed):
    if column == size:
        return 1
    total = 0
    for row in range(size):
        if is_safe(row, placed):
            total += solutions(size, column + 1, (row, placed))
    return total


print(solutions(10, 0, None))
