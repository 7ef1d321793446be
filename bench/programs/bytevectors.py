TEXTS = ["", "word", "a café in Zürich", "λ" * 100]


def survives(text):
    return text == bytearray(text, "utf-8").decode()


print(sum(sum(map(survives, TEXTS)) for _ in range(100000)))
