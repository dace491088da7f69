"""Qt for pictures and reports, where there may be no display."""

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QApplication


def ensure_application() -> QCoreApplication:
    """The running application, or else a new one that opens no display. Fonts and painters need one."""
    return QApplication.instance() or QApplication(["ninefold", "-platform", "offscreen"])
