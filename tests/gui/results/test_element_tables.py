import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from tests.support.cases import case
from tests.support.window import shortcut, tab

LENGTH = 3


@pytest.fixture
def paste(window):
    window.file.start(case("mesh"))
    tables = tab(window, "tables")

    def into(column, text, whole_column=False):
        tables.table.setFocus()
        tables.table.setCurrentIndex(tables.sheet.index(0, column))
        if whole_column:
            tables.table.selectColumn(column)
        QApplication.clipboard().setText(text)
        shortcut(window, Qt.Key.Key_V)
        return tables.notice.text()

    return into


def test_a_block_from_a_spreadsheet_is_one_step(window, paste):
    paste(LENGTH, "10 km\trouter\r\n2,5 km\t\r\n")
    links = window.document.project.links
    assert [(links[key].length.km, links[key].profile) for key in ("n1-n2", "n1-n4")] == [(10, "router"), (2.5, None)]
    window.document.undo()
    assert window.document.project == case("mesh")


def test_one_value_fills_the_selection(window, paste):
    paste(LENGTH, "7 km", whole_column=True)
    assert {link.length.km for link in window.document.project.links.values()} == {7}


@pytest.mark.parametrize(
    ("text", "cause"), [("1 km\n2\n", 'n1-n4 › Length: "2" has no unit'), ("1 km\n" * 10, "past the end")]
)
def test_a_bad_cell_changes_nothing(window, paste, text, cause):
    assert cause in paste(LENGTH, text)
    assert window.document.project == case("mesh")
