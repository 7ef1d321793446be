"""`match` and its kin."""

from __future__ import annotations

from lisp.expand.environment import is_identifier
from lisp.expand.expander import form_of
from lisp.expand.exports import Exports
from lisp.values.data import NIL, Pair, make_list
from stdlib.tools.matching.patterns import Patterns, name_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.values.data import Value

exports = Exports()


def choice(expander: Expander, form: Pair, env: Environment, subject: Value, clauses: list[Value]) -> Value:
    """The expression that tries each of `clauses` on the variable `subject`."""
    patterns = Patterns(expander)
    otherwise: Value = patterns.call("error", f"{form.car.name}: no pattern fits", subject)
    for clause in reversed(clauses):
        pattern, *body = expander.parts(clause, form, env, 2)
        test, variables = patterns.packing(pattern, subject, {})
        found, bindings = expander.rename("found"), []
        if type(body[0]) is Pair and name_of(body[0].car) == "=>":
            _, give_up = expander.parts(body[0], form, env, 2, 2)
            go_on = expander.rename("next")
            bindings.append((go_on, patterns.call("lambda", NIL, otherwise)))
            body, otherwise = [patterns.let([(give_up, go_on)], *body[1:])], form_of(go_on)
        chosen = patterns.call("if", found, patterns.unpacked(variables, found, *body), otherwise)
        otherwise = patterns.let([*bindings, (found, test)], chosen)
    return otherwise


@exports.macro("match")
def match(expander: Expander, form: Pair, env: Environment) -> Value:
    """(match value (pattern body ...) ...)
    Evaluate the body of the first PATTERN that VALUE fits, with its variables bound. If none fits, it is an error.
      name  _                 anything. A name that is repeated needs equal values
      1 "a" 'datum            what is equal to that
      (a b) (a . b) #(a b)    a list, a pair, a vector
      (a ... b)               any number of a, whose variables are lists; ..1 is one or more
      `(add ,a ,@rest)        a list whose symbols stand for themselves
      (? predicate pattern ...)  (= procedure pattern)  ($ record-type pattern ...)
      (and pattern ...)  (or pattern ...)  (not pattern ...)
    A body that starts with (=> name) can call NAME to go on to the next clause."""
    value, *clauses = expander.operands(form, env, 2)
    subject = expander.rename("subject")
    return Patterns(expander).let([(subject, value)], choice(expander, form, env, subject, clauses))


@exports.macro("match-lambda")
def match_lambda(expander: Expander, form: Pair, env: Environment) -> Value:
    """(match-lambda (pattern body ...) ...)
    A procedure that matches its one argument."""
    subject = expander.rename("value")
    body = choice(expander, form, env, subject, expander.operands(form, env, 1))
    return form_of(expander.rename("lambda"), form_of(subject), body)


@exports.macro("match-lambda*")
def match_lambda_star(expander: Expander, form: Pair, env: Environment) -> Value:
    """(match-lambda* (pattern body ...) ...)
    A procedure that matches the list of its arguments."""
    subject = expander.rename("arguments")
    body = choice(expander, form, env, subject, expander.operands(form, env, 1))
    return form_of(expander.rename("lambda"), subject, body)


@exports.macro("match-let")
def match_let(expander: Expander, form: Pair, env: Environment) -> Value:
    """(match-let [name] ((pattern value) ...) body ...)
    Like let, with a pattern in place of each name. A value that does not fit is an error."""
    operands = expander.operands(form, env, 2)
    name = [operands.pop(0)] if is_identifier(operands[0]) and len(operands) > 2 else []
    bindings = [
        expander.parts(binding, form, env, 2, 2) for binding in expander.parts(operands[0], form, env)
    ]
    subjects = [expander.rename("value") for _ in bindings]
    body = form_of(expander.rename("let"), NIL, *operands[1:])
    for subject, (pattern, _) in zip(subjects[::-1], bindings[::-1], strict=True):
        body = choice(expander, form, env, subject, [form_of(pattern, body)])
    values = [form_of(subject, value) for subject, (_, value) in zip(subjects, bindings, strict=True)]
    return form_of(expander.rename("let"), *name, make_list(values), body)


@exports.macro("match-let*")
def match_let_star(expander: Expander, form: Pair, env: Environment) -> Value:
    """(match-let* ((pattern value) ...) body ...)
    Like match-let, but each VALUE sees the variables of the patterns before it."""
    bindings, *forms = expander.operands(form, env, 2)
    body = form_of(expander.rename("let"), NIL, *forms)
    for binding in reversed(expander.parts(bindings, form, env)):
        expander.parts(binding, form, env, 2, 2)
        body = form_of(expander.rename("match-let"), form_of(binding), body)
    return body
