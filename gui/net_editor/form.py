"""The fields of the selected place, transition or arc."""

from collections.abc import Callable

from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QWidget

from ninefold.gui.fields import Entry
from ninefold.gui.net_editor.painting import formula_text
from ninefold.gui.net_editor.session import NetSession
from ninefold.gui.widgets import ElidedLabel, button, clear_layout, icon_button, label
from ninefold.model import net_edits
from ninefold.model.distributions import RandomTime, mean_hours, scaled
from ninefold.model.errors import InputError
from ninefold.model.net_edits import Arc, arcs_of
from ninefold.model.nets import Net
from ninefold.model.quantities import Duration
from ninefold.model.typed_input import read_count, read_number, read_probability, read_time_to_failure
from ninefold.solvers import display

FORMULA_HELP = "A formula may use numbers, places (their tokens), + - * /, comparisons, and, or, not, min, max and if."
_INTRODUCTION = (
    "A place (circle) is a condition, such as working or broken. Its tokens are the units in that condition.\n\n"
    "A transition (bar) is an event, such as a failure or a repair. It takes tokens along the arcs that enter it, "
    "and gives tokens along those that leave.\n\n"
    "Under each place stands the share of time that it holds a token.\n\nSelect something to edit it."
)
_ARC_HELP = {
    "inputs": "{transition} needs this many tokens in {place}, and takes them.",
    "outputs": "{transition} puts this many tokens into {place}.",
    "inhibitors": "{transition} cannot happen while {place} holds this many tokens or more.",
}


def _formula(text: str, read: Callable[[str], float]) -> float | str | None:
    """A plain number stays a number, so that it can be swept."""
    try:
        return read(text)
    except InputError:
        return text or None


def _with_mean(time: RandomTime | None, mean: Duration) -> RandomTime:
    return mean if time is None or isinstance(time, Duration) else scaled(time, mean.hours / mean_hours(time))


def _mean_text(time: RandomTime | None) -> str:
    return "" if time is None else str(time if isinstance(time, Duration) else Duration.of_hours(mean_hours(time)))


class PartForm(QWidget):
    def __init__(self, session: NetSession) -> None:
        super().__init__()
        self._session = session
        self._rows = QFormLayout(self)
        self._rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.entries: dict[str, Entry] = {}
        self._updates: list[Callable[[], None]] = []
        self._built_for: object = ()
        session.changed.connect(self._follow)
        session.solved.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        """Fields are kept while the selection is, and with them the keyboard's focus."""
        net, part = self._session.net, self._session.selection
        transition = net.transitions.get(part) if isinstance(part, str) else None
        shape = (part, transition and (transition.time is None, len(transition.cases)))
        if shape != self._built_for:
            self._built_for, self.entries, self._updates = shape, {}, []
            clear_layout(self._rows)
            if part is None:
                self._rows.addRow(label(_INTRODUCTION, "muted", wrap=True))
            elif isinstance(part, Arc):
                self._arc(part)
            else:
                (self._transition if transition else self._place)(part)
        for update in self._updates:
            update()

    def _entry(self, title: str, help: str, text: Callable[[Net], str], change: Callable[[Net, str], Net]) -> Entry:
        built_for = self._built_for

        def accept(typed: str) -> None:
            # A field that is being removed loses the focus, and would hand its text to a part that is gone.
            if built_for == self._built_for:
                self._session.apply(f"Change {title.lower()}", lambda net: change(net, typed))

        entry = self.entries[title] = Entry(accept, help=help)
        entry.line.setAccessibleName(title)
        self._updates.append(lambda: entry.show_text(text(self._session.net)))
        return entry

    def _field(self, title: str, help: str, text: Callable[[Net], str], change: Callable[[Net, str], Net]) -> Entry:
        entry = self._entry(title, help, text, change)
        self._rows.addRow(label(title, "muted", help=help), entry)
        return entry

    def _key(self, title: str, name: str, key: str, help: str, read: Callable[[str], object]) -> Entry:
        return self._field(
            title,
            help,
            lambda net: formula_text(getattr(net.places.get(name) or net.transitions[name], key)),
            lambda net, typed: net_edits.change_part(net, name, **{key: read(typed)}),
        )

    def _heading(self, kind: str, name: str) -> None:
        def rename(typed: str) -> None:
            if name == self._session.selection:
                self._session.apply(f"Rename {name}", lambda net: net_edits.rename_part(net, name, typed))
                self._session.select(typed)

        self._rows.addRow(ElidedLabel(kind, "heading"))
        entry = self.entries["Name"] = Entry(rename, help="Arcs and formulas follow a new name.")
        entry.show_text(name)
        self._rows.addRow(label("Name", "muted"), entry)

    def _place(self, name: str) -> None:
        self._heading("Place", name)
        self._key("Tokens", name, "tokens", "How many units are in this condition at the start.", read_count)
        figures = label(role="muted", wrap=True)
        self._rows.addRow(figures)

        def show_figures() -> None:
            solution = None if self._session.job.is_busy else self._session.solution
            figures.setText(
                f"Holds a token with probability {display.probability(solution.occupied[name], 6)}, "
                f"and {display.number(solution.mean_tokens[name])} tokens on average."
                if solution
                else ""
            )

        self._updates.append(show_figures)

    def _transition(self, name: str) -> None:
        is_timed = self._session.net.transitions[name].time is not None
        self._heading("Timed transition" if is_timed else "Immediate transition", name)
        self._field(
            "Mean time",
            "How long it takes on average: 4 h, or a rate such as 250 FIT or 2/y. Empty: it happens at once.",
            lambda net: _mean_text(net.transitions[name].time),
            lambda net, typed: net_edits.change_part(
                net, name, time=_with_mean(net.transitions[name].time, read_time_to_failure(typed)) if typed else None
            ),
        ).line.setPlaceholderText("at once")
        speed_help = "How many times faster it happens. Name a place to let each of its tokens act on its own."
        weight_help = "Of immediate transitions that could happen together, one is picked in proportion to this."
        title, help = ("Speed", speed_help) if is_timed else ("Weight", weight_help)
        self._key(title, name, "speed", f"{help} {FORMULA_HELP}", lambda typed: _formula(typed, read_number))
        if not is_timed:
            self._key("Priority", name, "priority", "Immediate transitions of a higher priority go first.", read_count)
        guard_help = f"It can happen only while this is true, such as: broken < 2. {FORMULA_HELP}"
        self._key("Guard", name, "guard", guard_help, lambda typed: typed or None).line.setPlaceholderText("always")
        for index in range(len(self._session.net.transitions[name].cases)):
            self._case(name, index)
        self._rows.addRow(
            button(
                "Add a case",
                lambda: self._session.attempt("Add case", lambda net: net_edits.add_case(net, name)),
                help="Lets it end in several ways, such as a switchover that works or fails. "
                "Draw arcs from each case's dot.",
            )
        )

    def _case(self, name: str, index: int) -> None:
        title, help = f"Case {index + 1}", "The probability of ending this way. One case may be empty, for the rest."
        entry = self._entry(
            title,
            help,
            lambda net: formula_text(net.transitions[name].cases[index].probability),
            lambda net, text: net_edits.change_case(net, name, index, probability=_formula(text, read_probability)),
        )
        entry.line.setPlaceholderText("the rest")

        def remove() -> None:
            self._session.attempt("Remove case", lambda net: net_edits.remove_case(net, name, index))

        holder = QWidget()
        row = QHBoxLayout(holder)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(entry, 1)
        row.addWidget(icon_button("remove", "Remove this case", remove))
        self._rows.addRow(label(title, "muted", help=help), holder)

    def _arc(self, arc: Arc) -> None:
        help = _ARC_HELP[arc.kind].format(transition=arc.transition, place=arc.place)
        self._rows.addRow(ElidedLabel("Inhibitor arc" if arc.kind == "inhibitors" else "Arc", "heading"))
        self._field(
            "Tokens",
            help,
            lambda net: str(dict(arcs_of(net))[arc]),
            lambda net, typed: net_edits.set_arc(net, arc, read_count(typed)),
        )
        self._rows.addRow(label(help, "muted", wrap=True))
