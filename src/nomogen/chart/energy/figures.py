"""The charts of a study, as figures."""

from nomogen.figure_spec import FigureSpec
from nomogen.hydro.energy import Study

# Id, form and title.
_CHARTS = (
    ("flow-duration", "duration", "Flow-duration curve"),
    ("energy", "energy", "Yearly energy against design flow"),
    ("efficiency", "part-load", "Efficiency against load"),
)


def study_figures(study: Study) -> list[FigureSpec]:
    """The study's three charts, or only the duration curve if no type of turbine suits."""
    charts = _CHARTS if study.chosen else _CHARTS[:1]
    return [
        FigureSpec(
            id=name, kind="chart", title=title, body={"form": form}, study=study, extent="half"
        )
        for name, form, title in charts
    ]
