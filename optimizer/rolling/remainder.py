"""What work that has begun or ended means for the projects that are left."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from optimizer.messages import Message, Template
from optimizer.model import AT_ITS_START, Project
from optimizer.rolling.actuals import places_of

_ORPHANED = Template("progress.forced_out", "Forced out, since work that they wait for is gone: {projects:projects}.")
_BEATEN = Template(
    "progress.beaten", "Forced out, since an alternative or an exclusive rival is under way: {projects:projects}."
)
_NO_SYNERGY = Template("progress.no_synergy", "A synergy is out of reach, since part of it is gone: {groups:list}.")
_PARTED = Template(
    "progress.parted", "The rest of their together group has begun or is out, so check these: {projects:projects}."
)


@dataclass(frozen=True)
class Remainder:
    projects: list[Project]
    ruled_out: list[str]
    """The alternatives and exclusive rivals of work that is done. They are gone too."""
    notes: list[Message]


def begun(project: Project) -> Project:
    """Work under way is no choice any more, and waits for nothing."""
    return replace(
        project,
        mandatory=True,
        selected=True,
        override="",
        requested_start=AT_ITS_START,
        lead_time=0,
        depends_on=(),
    )


def remainder(
    projects: Sequence[Project], *, done: Mapping[str, int], cancelled: Collection[str], under_way: Collection[str]
) -> Remainder:
    """`done` has the month in which each finished, which is 0 or earlier. Those `under_way` are already `begun`."""
    ended = {*done, *cancelled}
    filled = {place for each in projects if each.number in done for place in places_of(each)}
    waiting = [each for each in projects if each.number not in ended and each.number not in under_way]
    ruled_out = [each.number for each in waiting if filled & places_of(each)]
    gone = ended | set(ruled_out)

    taken = Counter(place for each in projects if each.number in under_way for place in places_of(each))
    beaten = {each.number for each in waiting if each.number not in gone and taken.keys() & places_of(each)}
    # Whoever waits for a main project waits for the way in which it was done.
    finishes = {each.alternative_to: done[each.number] for each in projects if each.number in done} | dict(done)
    left = [_released(each, finishes) for each in projects if each.number not in gone]
    left = _with_new_mains(left, {each.number: each for each in projects}, gone, under_way)
    orphaned = _dependents(left, gone | beaten) - beaten
    out = beaten | orphaned

    left = [_forced_out(each, gone) if each.number in out else each for each in left]
    # Rivals that have both begun have settled it between them.
    left = [replace(each, exclusive_group="") if taken["group", each.exclusive_group] > 1 else each for each in left]
    left, parted = _regrouped(left, projects, gone | out | set(under_way))
    left, lost = _with_synergies(left, [each for each in projects if each.number in gone], done)
    named = {_BEATEN: beaten, _ORPHANED: orphaned, _PARTED: parted}
    notes = [template(projects=numbers) for template, numbers in named.items() if numbers]
    return Remainder(left, ruled_out, [*notes, _NO_SYNERGY(groups=lost)] if lost else notes)


def _released(project: Project, finishes: Mapping[str, int]) -> Project:
    """What is left of the lag after finished work becomes the earliest start."""
    if not (met := [link for link in project.depends_on if link.number in finishes]):
        return project
    ready = max(finishes[link.number] + link.months + 1 for link in met)
    return replace(
        project,
        depends_on=tuple(link for link in project.depends_on if link not in met),
        lead_time=max(project.lead_time, ready if ready > 1 else 0),
    )


def _with_new_mains(
    left: list[Project], before: Mapping[str, Project], gone: set[str], under_way: Collection[str]
) -> list[Project]:
    """The way that has begun leads its family. If the main project is gone, the first that is left does."""
    heirs: dict[str, str] = {}
    for each in sorted(left, key=lambda each: (each.number not in under_way, bool(each.alternative_to))):
        heirs.setdefault(each.alternative_to or each.number, each.number)

    def reparented(project: Project) -> Project:
        main = project.alternative_to or project.number
        is_own = heirs[main] == project.number or project.number in under_way
        inherits = is_own and project.deadline is None and main not in gone
        changes = {
            "alternative_to": "" if is_own else heirs[main],
            "deadline": before[main].deadline if inherits else project.deadline,
            "depends_on": tuple(replace(to, number=heirs.get(to.number, to.number)) for to in project.depends_on),
        }
        is_same = all(getattr(project, name) == value for name, value in changes.items())
        return project if is_same else replace(project, **changes)  # type: ignore[arg-type]

    return list(map(reparented, left))


def _dependents(projects: Sequence[Project], missing: set[str]) -> set[str]:
    """Those that wait for the `missing` work, directly or not. A family is missing once all its ways are."""
    followers, ways = defaultdict(list), defaultdict(set)
    for project in projects:
        ways[project.alternative_to or project.number].add(project.number)
        for link in project.depends_on:
            followers[link.number].append(project)
    lost, pending = set(missing), list(missing)
    found: set[str] = set()
    while pending:
        if ways[number := pending.pop()] <= lost:
            for project in followers.pop(number, ()):
                found.add(project.number)
                lost.add(project.number)
                pending += [project.number, project.alternative_to]
    return found


def _forced_out(project: Project, gone: set[str]) -> Project:
    links = tuple(link for link in project.depends_on if link.number not in gone)
    return replace(project, override="out", selected=False, mandatory=False, deadline=None, depends_on=links)


def _regrouped(left: list[Project], before: Sequence[Project], settled: set[str]) -> tuple[list[Project], list[str]]:
    """Work whose start is `settled` leaves its together group. With those that stay behind."""
    broken = {each.together_group for each in before if each.number in settled} - {""}
    behind = [each.number for each in left if each.together_group in broken and each.number not in settled]
    return [
        replace(each, together_group="") if each.together_group and each.number in settled else each for each in left
    ], behind


def _with_synergies(left: list[Project], gone: list[Project], done: Collection[str]) -> tuple[list[Project], list[str]]:
    """Finished work still counts toward its synergy. With the groups that have lost a member, and so their reward."""
    lost = {each.synergy_group for each in gone if each.number not in done} - {""}
    risks = {each.synergy_group: each.synergy_risk for each in gone if each.synergy_risk}

    def updated() -> Iterator[Project]:
        for each in left:
            if each.synergy_group in lost:
                yield replace(each, synergy_group="", synergy_risk=0)
            elif each.synergy_group in risks:
                yield replace(each, synergy_risk=risks[each.synergy_group])
            else:
                yield each

    return list(updated()), sorted(lost & {each.synergy_group for each in left})
