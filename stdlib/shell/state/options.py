"""The options of `set`."""

OPTION_LETTERS = {
    "allexport": "a",
    "errexit": "e",
    "noglob": "f",
    "nounset": "u",
    "xtrace": "x",
    "noclobber": "C",
}
STRICT = frozenset({"errexit", "nounset", "pipefail", "failglob"})
KEY_MODES = frozenset({"emacs", "vi"})
OPTIONS = {"ignoreeof"} | STRICT | KEY_MODES | OPTION_LETTERS.keys()
