"""The parameters of `testing.sld`. A value that is no procedure can only get its help text in Python."""

from lisp.expand.exports import Exports
from stdlib.parameters import Parameter

exports = Exports()
exports.value(
    "%test-runner",
    Parameter(False),
    "(test-runner-current [runner])\nThe runner that hears of tests, or #f. With RUNNER, it becomes that.",
)
exports.value(
    "%test-runner-factory",
    Parameter(False),
    "(test-runner-factory [factory])\nWhat test-begin calls to make a runner. With FACTORY, it becomes that.",
)
