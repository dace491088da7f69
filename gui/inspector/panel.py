"""The inspector: forms for whatever is selected."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea

from ninefold.gui.document import Document
from ninefold.gui.inspector.binding import Binding
from ninefold.gui.inspector.element_rows import element_rows, title_of
from ninefold.gui.inspector.form import Command, Form
from ninefold.gui.inspector.function_rows import function_page
from ninefold.gui.inspector.impact import Impact
from ninefold.gui.inspector.profile_rows import profile_page
from ninefold.gui.inspector.project_rows import project_page
from ninefold.gui.live import LiveAssessment

_PAGES = {"profiles": profile_page, "functions": function_page}


class Inspector(QScrollArea):
    def __init__(self, document: Document, live: LiveAssessment) -> None:
        super().__init__()
        self.setObjectName("inspector")
        self._document, self._live = document, live
        self.form = Form()
        self._binding = Binding(document, self.form, self.refresh)
        self._entry: tuple[str, str] | None = None
        """A profile or a function that is shown instead of the selection."""
        self._is_declaring = False
        self.setWidget(self.form)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(290)
        document.question_changed.connect(self.refresh)
        document.selection_changed.connect(self._show_selection)
        document.project_replaced.connect(self._show_selection)
        document.inspect_requested.connect(self._inspect)
        self.refresh()

    def refresh(self) -> None:
        if self._is_declaring:
            return
        self._is_declaring = True
        try:
            self._declare()
        finally:
            self._is_declaring = False

    def _declare(self) -> None:
        document = self._document
        if self._entry and self._entry[1] not in getattr(document.project, self._entry[0]):
            self._entry = None
        with self.form.declaring(self._entry or document.selection or document.service):
            if self._entry:
                self.form.button("back", "‹ Back", self._show_selection, help="To what is selected.", role="link")
                _PAGES[self._entry[0]](self._binding, self._entry[1])
            elif keys := document.selection:
                close = Command("Back to the service and the project", lambda: document.select(()), "close")
                self.form.heading(title_of(document.project, keys), close, key="title", role="title")
                if len(keys) == 1:
                    self.form.custom("impact", lambda: Impact(document, self._live, keys[0])).refresh()
                element_rows(self._binding, keys)
            else:
                project_page(self._binding)

    def _show_selection(self) -> None:
        self._turn_to(None)

    def _inspect(self, collection: str, key: str) -> None:
        if collection in _PAGES:
            self._turn_to((collection, key))
        elif collection == "services":
            self._document.choose_service(key)
            self._document.select(())
            self._turn_to(None)
        else:
            self._document.select([key])
            self._turn_to(None)

    def _turn_to(self, entry: tuple[str, str] | None) -> None:
        self._entry = entry
        self.refresh()
        self.verticalScrollBar().setValue(0)
