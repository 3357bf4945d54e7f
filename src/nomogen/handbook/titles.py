"""The chapters' titles, read without the cost of working out their text."""

from pathlib import Path

TEXT = Path(__file__).parent / "text"
"""The folder that holds the handbook's prose."""


def chapter_title(key: str) -> str:
    first_line = (TEXT / f"{key}.md").read_text(encoding="utf-8").partition("\n")[0]
    return first_line.removeprefix("# ")
