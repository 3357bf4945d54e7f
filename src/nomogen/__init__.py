"""Print-ready nomographs, experience curves and a handbook for sizing hydro turbines."""

from typing import TYPE_CHECKING, Any

from nomogen.errors import NomogenError, NomogenWarning
from nomogen.turns import turn as _turn
from nomogen.version import __version__

__all__ = [
    "NomogenError",
    "NomogenWarning",
    "__version__",
    "build",
    "caption",
    "energy",
    "figure",
    "figure_ids",
    "fit",
    "plot",
    "relation",
    "relation_ids",
    "save",
    "size",
]

if TYPE_CHECKING:
    from nomogen.api import (
        build,
        caption,
        energy,
        figure,
        figure_ids,
        fit,
        plot,
        relation,
        relation_ids,
        save,
        size,
    )
else:

    def __getattr__(name: str) -> Any:
        """The functions load on first use, so that the command line starts without them."""
        if name not in __all__:
            raise AttributeError(f"module 'nomogen' has no attribute {name!r}")
        with _turn():
            from nomogen import api
        globals().update(
            {public: getattr(api, public) for public in __all__ if public in vars(api)}
        )
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__
