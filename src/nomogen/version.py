"""The version of nomogen. It is written only here."""

__version__ = "0.2.0"
