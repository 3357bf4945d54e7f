"""The options that a message advises, worded for the command line."""

from nomogen.errors import Argument

# Where a flag is not simply the name in Python with hyphens.
_FLAGS = {"columns": "--column"}
# The value of these is the user's own text, which may hold spaces.
_QUOTED = ("sheet",)


def as_flag(argument: Argument) -> str:
    """The argument as it is typed in a shell.

    >>> print(as_flag(Argument("columns", "Net head", key="head")))
    --column "head=Net head"
    >>> print(as_flag(Argument("skip_invalid", True)))
    --skip-invalid
    """
    name, value, key = argument
    flag = _FLAGS.get(name, "--" + name.replace("_", "-"))
    if value is True or value is None:
        return flag
    if key:
        return f'{flag} "{key}={value}"'
    return f'{flag} "{value}"' if name in _QUOTED else f"{flag} {value}"
