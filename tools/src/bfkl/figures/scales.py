"""An input key as the x axis."""

from collections.abc import Iterable
from typing import Any

from ..keys import in_symbols
from ..study import Study
from .traces import Axis


def against_keys(study: Study) -> list[str]:
    """The one that the user named, or else every axis that still has several values."""
    if study.against is not None:
        return [study.against]
    return [key for key in study.axes if key in study.differing_keys]


def chart_name(study: Study, quantity: str, key: str) -> str:
    """As in green_against_q_b or slope_against_a_Q, but against_green if the user named the key."""
    if study.against is not None:
        return f"against_{quantity}"
    return f"{quantity}_against_{key.partition('.')[2].removeprefix('running.').replace('.', '_')}"


class Scale:
    """Where each value of a key lies. If any is text, all are evenly spaced."""

    def __init__(self, study: Study, key: str, all_values: Iterable[Any]) -> None:
        values = [value for value in dict.fromkeys(all_values) if value is not None]
        numbers = sorted(value for value in values if not isinstance(value, str))
        texts = [value for value in values if isinstance(value, str)]
        self._places = {value: float(place) for place, value in enumerate([*numbers, *texts]) if texts}
        self.ticks = {place: in_symbols(key, value) for value, place in self._places.items()}
        wide = not texts and len(numbers) > 1 and 0 < 20 * numbers[0] < numbers[-1]
        self.axis = Axis(study.keys.heading(key, for_figure=True), "log" if wide else "linear")

    def place(self, value: Any) -> float:
        return self._places[value] if self._places else float(value)
