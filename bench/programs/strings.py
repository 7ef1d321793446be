def count_sevens(text):
    found = 0
    for i in range(len(text)):
        if text[i] == "7":
            found += 1
    return found


def label(n):
    return ("item-" + str(n)).upper()


print(sum(count_sevens(label(n)) for n in range(200000)))
