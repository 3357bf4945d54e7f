"""Writing the files of an energy study: its calculation sheet, or its charts."""

from pathlib import Path

from nomogen.chart.energy import study_figures
from nomogen.drawing.type.font_choice import typesetting
from nomogen.figures import compose
from nomogen.hydro.energy import Study, wording
from nomogen.output import check_writable, write_file, write_folder
from nomogen.publish.drawings import Choices, exported, options_for

_ENDINGS = (".svg", ".pdf")


def write_sheet(study: Study, path: Path, choices: Choices, font: Path | None) -> None:
    """Write the study's calculation sheet as a PDF."""
    from nomogen.handbook.sheets import sheet_pdf

    options = options_for(study_figures(study)[0], choices)
    check_writable(path.parent, [path.name])
    with typesetting(font, _names(study)):
        sheet = sheet_pdf(study, options)
    write_file(path, sheet)


def write_charts(study: Study, folder: Path, choices: Choices, font: Path | None) -> None:
    """Write each of the study's charts into `folder` as SVG and PDF: every file or none."""
    figures = study_figures(study)
    options = options_for(figures[0], choices)
    check_writable(folder, [figure.id + ending for figure in figures for ending in _ENDINGS])
    with typesetting(font, _names(study)):
        scenes = {figure.id: compose(figure, options) for figure in figures}
        files = {
            name + ending: exported(scene, name, options, ending)
            for name, scene in scenes.items()
            for ending in _ENDINGS
        }
    write_folder(folder, files)


def _names(study: Study) -> list[str]:
    """Return the user's own texts, for a warning to quote if the font lacks their letters."""
    return [study.scheme.name, wording.file_name(study), study.record.column]
