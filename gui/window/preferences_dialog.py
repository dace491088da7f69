"""Edits the preferences."""

import os

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from ninefold.gui.preferences import Preferences, preferences, store_preferences
from ninefold.gui.style import apply_appearance
from ninefold.gui.widgets import Choice, label, tooltip


class PreferencesDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Preferences")
        now = preferences()
        looks = [("system", "As the system"), ("light", "Light"), ("dark", "Dark")]
        self.appearance = Choice(looks, help="The colours of the window.")
        self.appearance.choose(now.appearance)
        counts = [(None, "One for each core"), *((n, str(n)) for n in range(1, (os.cpu_count() or 1) + 1))]
        self.workers = Choice(
            counts, help="How many processes share a simulation or a sweep. Results do not depend on it."
        )
        self.workers.choose(now.workers)
        self.scheduler = QLineEdit(now.scheduler or "", placeholderText="none: use this computer")
        self.scheduler.setMinimumWidth(260)
        self.scheduler.setToolTip(tooltip("Runs simulations and sweeps on a Dask cluster: tcp://HOST:8786."))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.setContentsMargins(18, 18, 18, 14)
        form.addRow("Appearance", self.appearance)
        form.addRow("Workers", self.workers)
        form.addRow("Dask scheduler", self.scheduler)
        form.addRow("", label("Use a cluster on a trusted network only.", "small muted"))
        form.addRow(buttons)

    def accept(self) -> None:
        workers = self.workers.value if isinstance(self.workers.value, int) else None
        store_preferences(Preferences(str(self.appearance.value), workers, self.scheduler.text().strip() or None))
        apply_appearance()
        super().accept()
