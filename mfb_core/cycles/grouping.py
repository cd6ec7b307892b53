"""Several waves can be one cycle: one whose height or pace varies, or whose shape is no sine."""

from dataclasses import dataclass, field

from mfb_core.cycles.waves import Wave

_HIGHEST_HARMONIC = 12
# Frequencies are one if they part by fewer turns than this in a stretch, or by this share.
_RESOLVED_TURNS, _DRIFT = 2.5, 0.015


@dataclass
class Group:
    main: Wave
    pvalue: float
    start: int
    stop: int
    #: The waves that correct or continue the main one.
    twins: list[Wave] = field(default_factory=list)
    harmonics: list["Group"] = field(default_factory=list)
    #: The amplitude of a much weaker wave of the same frequency, outside the stretch.
    elsewhere: float = 0.0

    @property
    def waves(self) -> list[Wave]:
        return [self.main, *self.twins, *(wave for one in self.harmonics for wave in one.waves)]


def grouped(waves: list[tuple[Wave, float]]) -> list[Group]:
    """From the waves and their p-values."""
    groups: list[Group] = []
    for wave, pvalue in sorted(waves, key=lambda pair: -(pair[0].amplitude ** 2) * pair[0].length):
        if group := next((group for group in groups if _continues(wave, group)), None):
            _add_twin(group, wave)
        else:
            groups.append(Group(wave, pvalue, wave.start, wave.stop))
    for base in sorted(groups, key=lambda group: group.main.frequency):
        if base not in groups:
            continue
        multiples = [other for other in groups if _is_harmonic(other, base)]
        # One stronger cycle at a whole multiple is more likely a cycle of its own.
        if len(multiples) > 1 or all(m.main.amplitude < base.main.amplitude for m in multiples):
            base.harmonics += multiples
            groups = [group for group in groups if group not in multiples]
    return groups


def folded_frequency(frequency: float) -> float:
    """Where sampling puts a frequency above 1/2."""
    return abs((frequency + 0.5) % 1 - 0.5)


def _continues(wave: Wave, group: Group) -> bool:
    main = group.main
    tolerance = max(_RESOLVED_TURNS / min(main.length, wave.length), _DRIFT * main.frequency)
    pause = max(wave.start - group.stop, group.start - wave.stop)
    is_near = pause <= max(2 / main.frequency, main.length / 10)
    return is_near and abs(wave.frequency - main.frequency) <= tolerance


def _add_twin(group: Group, wave: Wave) -> None:
    group.twins.append(wave)
    outside = max(group.start - wave.start, 0) + max(wave.stop - group.stop, 0)
    if wave.amplitude >= group.main.amplitude / 2:
        group.start, group.stop = min(group.start, wave.start), max(group.stop, wave.stop)
    elif outside > wave.length / 2:
        group.elsewhere = max(group.elsewhere, wave.amplitude)


def _is_harmonic(group: Group, base: Group) -> bool:
    shared = min(group.stop, base.stop) - max(group.start, base.start)
    if group is base or 2 * shared < max(group.stop, base.stop) - min(group.start, base.start):
        return False
    frequency = base.main.frequency
    # Only the first few are followed past 1/2, or any frequency would be near some harmonic.
    multiples = (k for k in range(2, _HIGHEST_HARMONIC + 1) if k <= 3 or k * frequency <= 0.5)
    return any(
        abs(folded_frequency(k * frequency) - group.main.frequency) <= (0.4 + 0.1 * k) / shared
        for k in multiples
    )
