"""Arithmetic on round values that binary fractions would otherwise spoil."""


def tidy(value: float) -> float:
    """The value without its rounding error.

    >>> tidy(3 * 0.1)
    0.3
    """
    return float(f"{value:.12g}")


def is_multiple(value: float, step: float) -> bool:
    return abs(value / step - round(value / step)) < 1e-6
