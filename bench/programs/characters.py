def copy(source, target):
    while character := source.read(1):
        target.write(character)


def count_words(source):
    words, in_word = 0, False
    while character := source.read(1):
        if character.isspace():
            in_word = False
        elif not in_word:
            words, in_word = words + 1, True
    return words


with open("original", "w", encoding="utf-8") as target:
    for _ in range(20000):
        target.write("a line of plain words, with one café in it\n")

with open("original", encoding="utf-8") as source, open("copy", "w", encoding="utf-8") as target:
    copy(source, target)

with open("copy", encoding="utf-8") as source:
    print(count_words(source))
