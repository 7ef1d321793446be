def tally(size):
    counts = {}
    for n in range(size):
        key = n * 7919 % 50021
        counts[key] = 1 + counts.get(key, 0)
    return counts


print(len(tally(1500000)))
