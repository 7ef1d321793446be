def is_inside(x, y):
    re = im = 0.0
    for _ in range(100):
        if re * re + im * im > 4.0:
            return False
        re, im = re * re - im * im + x, 2.0 * re * im + y
    return True


def area(size):
    total = 0
    for row in range(size):
        for column in range(size):
            if is_inside(3.0 * column / size - 2.0, 2.0 * row / size - 1.0):
                total += 1
    return total


print(area(250))
