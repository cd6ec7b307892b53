"""When: the stretches that have a cycle, a dependence or a level of their own; or that none has."""

from dataclasses import replace

import numpy as np

import mfb_core as mfb
from mfb_app import findings
from mfb_app.analysis.timing import Timing, changed_spread, timing
from mfb_app.analysis.whole_series import Analysis
from mfb_app.analysis.windows import Windows
from mfb_app.charts.spectrum import Outline
from mfb_app.data import Series
from mfb_app.findings import phases, rows
from mfb_app.findings.finding import Event, with_unit
from mfb_app.phrases import capitalised, dates_of, duration, figure, listed, named, stretch
from mfb_app.wording.answer import Answer
from mfb_core.decomposition import views
from mfb_core.util import format_bound

# A correlation that is too small to speak of.
_SLIGHT = 0.15


def events(analysis: Analysis) -> list[Event]:
    """All that has a date, the largest first: the parts, the dependence and the spread."""
    dated = [
        _on_the_tested(event, one.series, analysis)
        for one in findings.of(analysis)
        for event in one.events
    ]
    changes = timing(analysis)
    dated += [_of_regime(regime, changes, analysis) for regime in changes.regimes]
    return [*dated, *filter(None, [_of_the_spread(analysis)])]


def in_order(analysis: Analysis) -> list[Event]:
    return sorted(events(analysis), key=lambda event: event.start)


def _on_the_tested(event: Event, own: Series, analysis: Analysis) -> Event:
    """A finding on the levels has positions that their changes do not share."""
    event = replace(event, start=analysis.series.position_of(event.start, own))
    if not (outline := event.outline):
        return event
    start, stop = (analysis.series.position_of(at, own) for at in (outline.start, outline.stop))
    return replace(event, outline=outline._replace(start=start, stop=max(stop, start + 1)))


def _of_the_spread(analysis: Analysis) -> Event | None:
    series = analysis.series
    if (change := changed_spread(analysis)) is None:
        return None
    dates, way = (
        dates_of(series, change.start, change.stop),
        "wider" if change.inside > change.outside else "narrower",
    )
    inside, outside = (with_unit(size, series) for size in (change.inside, change.outside))
    sizes = f"± {inside}, against {outside} in the rest"
    more = "That is seen in these data, and is no test: white noise can do it too."
    return Event(
        f"A {way} spread {dates}", f"the spread is {way} {dates}: {sizes}", more,
        Outline("Spread", change.start, change.stop), change.start, capitalised(dates),
        f"A {way} spread: {sizes}",
    )  # fmt: skip


def steps(analysis: Analysis) -> list[int]:
    """The tested series' positions at which the level jumps or turns."""
    series = analysis.series
    return [series.position_of(at, one.series) for one in findings.of(analysis) for at in one.dates]


def outlines(analysis: Analysis) -> list[Outline]:
    """For the bands through time, where a cycle that holds throughout is outlined too."""
    steady = [cycle.outline for cycle in findings.cycles(analysis) if cycle.part.throughout]
    return [*(event.outline for event in events(analysis) if event.outline), *steady]


def located(analysis: Analysis) -> list[tuple[int, int]]:
    """The stretches that are named: each one's first position, and the one after its last."""
    return [(e.outline.start, e.outline.stop) for e in events(analysis) if e.outline]


def answer(analysis: Analysis, windows: Windows | None = None) -> Answer:
    """With the ``windows`` that are drawn under it, it does not contradict their chart."""
    lead = _lead(analysis, windows)
    text = f"In {named(analysis.series)}, {lead.clause}."
    return Answer(lead.headline, text, bool(events(analysis)))


def more(analysis: Analysis, windows: Windows | None = None) -> str:
    """What follows the answer."""
    return _lead(analysis, windows).more


def sentence(analysis: Analysis, windows: Windows | None = None) -> str:
    """The answer with its list, as sentences in the order of time."""
    lead = _lead(analysis, windows)
    told = {f"{capitalised(event.clause)}.": event.more for event in in_order(analysis)}
    sentences = [text for pair in told.items() for text in pair] or [f"{capitalised(lead.clause)}."]
    return " ".join(filter(None, [*sentences, lead.more]))


def regime_sentence(regime: mfb.Regime, analysis: Analysis) -> str:
    return f"{capitalised(_of_regime(regime, timing(analysis), analysis).clause)}."


def _lead(analysis: Analysis, windows: Windows | None) -> Event:
    changes = timing(analysis).changes
    at_floor = changes.pvalue <= 1.001 * changes.floor
    pvalue = mfb.format_pvalue(changes.pvalue) if not at_floor else format_bound(changes.floor)
    pvalue = f"p {pvalue}" if pvalue.startswith("<") else f"p = {pvalue}"
    unchanged = f"the dependence shows no clear change at any lag or stretch tried ({pvalue})"
    if changes.rejected and not timing(analysis).regimes:
        unchanged = f"the dependence changes too little to see ({pvalue})"
        if analysis.series.horizon > 1:
            unchanged = "the dependence from the horizon on shows no change that can be seen"
    if not (dated := events(analysis)):
        return _without_a_change(analysis, unchanged, windows)
    tested = f"Apart from that, {unchanged}."
    if timing(analysis).regimes:
        tested = f"For a change of dependence, {pvalue}, allowing for every lag and stretch tried."
    first = dated[0]
    if all(event.clause == first.clause for event in dated):
        return Event(first.headline, first.clause, tested)
    return Event(f"{len(dated)} changes stand out", f"{first.clause}, among other changes", tested)


def _without_a_change(analysis: Analysis, unchanged: str, windows: Windows | None) -> Event:
    described = rows.leading(analysis)
    if described and described[0].kind == "trend":
        trend = described[0]
        clause = f"{trend.name} spans the whole series, and apart from it {unchanged}"
        return Event("A trend over the whole series", clause, trend.detail)
    if described:
        names = listed([finding.name for finding in described])
        clause = f"no start or end was found for {names}, and {unchanged}"
        return Event("No clear change over time", clause)
    if windows and windows.unusual.any() and analysis.series.horizon == 1:
        spans = listed(
            [stretch(analysis.series, a, b + 1) for a, b in windows.stretches(windows.unusual)], 2
        )
        clause = f"the windows reject white noise in {spans}, but {unchanged}"
        return Event("Some windows stand out, but no clear change", clause)
    return Event(
        "No clear change over time" if analysis.rejected else "No period stands out", unchanged
    )


def _of_regime(regime: mfb.Regime, changes: Timing, analysis: Analysis) -> Event:
    series = analysis.series
    dates = dates_of(series, regime.start, regime.stop)
    if regime.season:
        return _of_season(regime, regime.season, analysis)
    inside, outside = regime.inside, regime.outside
    clause = f"the correlation at lag {regime.lag} is {inside:z.2f} {dates}"
    if np.isnan(inside):
        clause = f"the values are constant or missing {dates}"
    elif not np.isnan(outside):
        clause += f", against {outside:z.2f} in the rest"
    if changes.is_net:
        clause += ", with the other findings taken out"
    outline = Outline(f"Lag {regime.lag}", regime.start, regime.stop)
    return _of_a_stretch(f"{_kind(inside, outside)} {dates}", clause, outline, dates)


def _of_a_stretch(headline: str, clause: str, outline: Outline, dates: str) -> Event:
    what = capitalised(clause.replace(f" {dates}", "", 1))
    return Event(headline, clause, "", outline, outline.start, capitalised(dates), what)


def _kind(inside: float, outside: float) -> str:
    if np.isnan(inside + outside):
        return "A change"
    own, rest = ("momentum" if value > 0 else "reversal" for value in (inside, outside))
    if abs(inside) >= abs(outside):
        return f"Stronger {own}" if own == rest and abs(outside) > _SLIGHT else own.capitalize()
    return own.capitalize() if own != rest and abs(inside) > _SLIGHT else f"Weaker {rest}"


def _of_season(regime: mfb.Regime, season: mfb.Season, analysis: Analysis) -> Event:
    series = analysis.series
    dates = dates_of(series, regime.start, regime.stop)
    inside, outside = views.profiles_by_side(series.values, season, regime.start, regime.stop)
    called, short = _season_names(season, series)
    outline = Outline(capitalised(short), regime.start, regime.stop)
    for sign, extreme in ((1, "peak"), (-1, "low")):
        here, there = (int(np.nanargmax(sign * side)) for side in (inside, outside))
        # A peak has moved only if each side's is clearly not the other's.
        drops = sign * (inside[here] - inside[there]), sign * (outside[there] - outside[here])
        if min(drops) > max(_range(inside), _range(outside)) / 4:
            now, before = (phases.at(season, np.array([phase])) for phase in (here, there))
            clause = f"{called} has its {extreme} {now} {dates}, and {before} in the rest"
            return _of_a_stretch(f"Another {extreme} {dates}", clause, outline, dates)
    ratio = _range(inside) / max(_range(outside), 1e-300)
    if 0.8 < ratio < 1.25:
        return _of_a_stretch(
            f"Another shape {dates}", f"{called} has another shape {dates}", outline, dates
        )
    way = "stronger" if ratio > 1 else "weaker"
    sizes = [figure(_range(side)) for side in (inside, outside)]
    clause = f"{called} is {way} {dates}: its range is {sizes[0]}, against {sizes[1]} in the rest"
    return _of_a_stretch(f"{way.capitalize()} {dates}", clause, outline, dates)


def _season_names(season: mfb.Season, series: Series) -> tuple[str, str]:
    """For a sentence, and for a chart."""
    if season.name:
        rhythm = phases.RHYTHMS[season.name].split()[1]
        return f"the {rhythm} pattern", f"{rhythm} pattern"
    length = duration(season.length, series.spacing)
    return f"the pattern that repeats every {length}", f"pattern of {length}"


def _range(profile: np.ndarray) -> float:
    return float(np.nanmax(profile) - np.nanmin(profile))
