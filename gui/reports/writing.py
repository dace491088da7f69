"""Makes a report and writes it, in the format that the file's name asks for."""

from collections.abc import Collection, Sequence
from pathlib import Path

from ninefold.gui.reports.building import build_report
from ninefold.gui.reports.pdf.document import pdf_bytes
from ninefold.gui.reports.web_page import html_bytes
from ninefold.gui.reports.workbook import workbook_bytes
from ninefold.model.errors import InputError
from ninefold.model.project import Project
from ninefold.model.storage import write_bytes
from ninefold.solvers.progress import SILENT, Progress

_WRITERS = {".pdf": pdf_bytes, ".html": html_bytes, ".htm": html_bytes, ".xlsx": workbook_bytes}


def write_report(
    project: Project,
    path: Path,
    *,
    services: Sequence[str] | None = None,
    sections: Collection[str] | None = None,
    baseline: Project | None = None,
    progress: Progress = SILENT,
) -> None:
    """If it fails or is cancelled, any old file is still whole."""
    if path.suffix.lower() not in _WRITERS:
        raise InputError("the name of a report must end in .pdf, .html or .xlsx", str(path))
    if not path.absolute().parent.is_dir():
        raise InputError("cannot be written: there is no such folder", str(path))
    report = build_report(project, services=services, sections=sections, baseline=baseline, progress=progress)
    progress.step(None, "Laying out the report")
    content = _WRITERS[path.suffix.lower()](report, progress)
    progress.check()
    write_bytes(path, content)
