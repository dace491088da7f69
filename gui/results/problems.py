"""The Problems tab: what the drawing still lacks, each line leading to its element."""

from PySide6.QtWidgets import QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from ninefold.gui.document import Document
from ninefold.gui.icons import icon
from ninefold.gui.widgets import label, tooltip

_MOST_LISTED = 500


class ProblemList(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.summary = label(role="muted")
        self.lines = QListWidget()
        self.lines.setSpacing(2)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 8, 10, 4)
        layout.addWidget(self.summary)
        layout.addWidget(self.lines)
        self.lines.itemClicked.connect(self._go_to)
        self.lines.itemActivated.connect(self._go_to)
        document.problems_changed.connect(self._fill)
        self._fill()

    def _fill(self) -> None:
        problems = self._document.problems
        more = f" The first {_MOST_LISTED} are listed." if len(problems) > _MOST_LISTED else ""
        advice = f"An unfinished drawing still saves. Click a line to go to its element.{more}"
        self.summary.setText(advice if problems else "No problems.")
        self.lines.clear()
        for problem in problems[:_MOST_LISTED]:
            item = QListWidgetItem(icon("warning", "bad" if problem.blocks else "warning"), problem.message, self.lines)
            item.setToolTip(tooltip(f"Holds back the analysis of {problem.blocks}." if problem.blocks else ""))

    def _go_to(self, item: QListWidgetItem) -> None:
        document = self._document
        problem = document.problems[self.lines.row(item)]
        if problem.service is not None:
            document.choose_service(problem.service)
        document.select(problem.elements)
        if document.selection:
            document.reveal_requested.emit(document.selection)
        elif problem.function is not None:
            document.inspect_requested.emit("functions", problem.function)
