def interval(low, high):
    return None if low > high else (low, interval(low + 1, high))


def without_multiples(divisor, numbers):
    while numbers is not None and numbers[0] % divisor == 0:
        numbers = numbers[1]
    return None if numbers is None else (numbers[0], without_multiples(divisor, numbers[1]))


def sieve(numbers):
    return None if numbers is None else (numbers[0], sieve(without_multiples(numbers[0], numbers[1])))


def length(items):
    count = 0
    while items is not None:
        count, items = count + 1, items[1]
    return count


print(sum(length(sieve(interval(2, 900))) for _ in range(100)))
