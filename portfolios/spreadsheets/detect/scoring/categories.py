"""A first order for categories such as `Legislated` and `Growth`, for the planner to confirm."""

import re
from collections.abc import Iterable

from optimizer.messages import words
from portfolios.spreadsheets.cells import label_key, words_of

# The beginnings of words. Of a label with several, the first line that has one decides.
_POINTS = {
    1: "low minor optional nice desirable discretionary defer baix baja bajo faible basse niedrig bassa",
    5: "safety legislat legal mandat regulat complian statutory critical urgent emergenc essential must high "
    "alta alto haute elevee hoch obligat obrigat securite sicherheit seguridad seguranca sicurezza",
    3: "repair renew rehab replac mainten preserv sustain medium moderate should important medi moyen mittel "
    "manuten manten entretien sanierung erhalt",
    2: "growth expan capacity new crescim crecim croissance neubau",
}
_LEAST_URGENT = "improv enhanc could beautif melhor mejor amelior"
_UNKNOWN_POINTS = 2
_ANSWERS = {"yes": 100, "y": 100, "true": 100, "x": 100, "no": 0, "n": 0, "false": 0}
_ORDINAL = re.compile(r"(?:(?:tier|priority|level|class|p) )?(?:[0-9]{1,2}|[a-f])(?: |$)")


def known_points(label: str) -> int | None:
    """From 1 to 5, if its words say how urgent it is."""
    found = words_of(label)
    for points, stems in (*_POINTS.items(), (1, _LEAST_URGENT)):
        if any(word.startswith(tuple(stems.split())) for word in found):
            return points
    return None


def are_ordinal(labels: Iterable[str]) -> bool:
    """Such as `A`, `B`, `C`, or `Tier 1`, `Tier 2`."""
    return all(_ORDINAL.match(" ".join(words_of(label))) for label in labels)


def proposed_points(labels: list[str]) -> dict[str, float]:
    """The most urgent first."""
    if are_ordinal(labels) and not all(map(known_points, labels)):
        return {label: len(labels) - at for at, label in enumerate(sorted(labels, key=words.natural_key))}
    points: dict[str, float] = {label: known_points(label) or _UNKNOWN_POINTS for label in labels}
    return dict(sorted(points.items(), key=lambda pair: -pair[1]))


def criterion_points(labels: list[str]) -> dict[str, float]:
    """In the same order, but up to 100, as a scale gives. Yes and no are all or nothing."""
    if set(map(label_key, labels)) <= _ANSWERS.keys():
        return {label: _ANSWERS[label_key(label)] for label in labels}
    points = proposed_points(labels)
    most = max(points.values())
    return {label: round(100 * each / most) for label, each in points.items()}
