"""Numbers as engineers write them."""

from decimal import Decimal

MINUS = "−"


def rounded(value: float, digits: int = 3) -> str:
    """Write a result with `digits` significant figures and trailing zeros, never as 1e5.

    >>> rounded(2.2), rounded(40123.4), rounded(-0.012345, 2)
    ('2.20', '40,100', '−0.012')
    """
    return _written(Decimal(f"{value:.{digits - 1}e}")) if value else "0"


def trimmed(value: float, digits: int = 6) -> str:
    """Write a tick or a given value with at most `digits` figures, and no trailing zeros.

    >>> trimmed(0.5), trimmed(10000.0), trimmed(0.1 + 0.2)
    ('0.5', '10,000', '0.3')
    """
    return _written(Decimal(f"{value:.{digits - 1}e}").normalize()) if value else "0"


def _written(number: Decimal) -> str:
    return f"{number:,f}".replace("-", MINUS)
