"""One value that is far off."""

from mfb_app.charts.series import Marks, marked_chart
from mfb_app.charts.style import Chart
from mfb_app.findings.finding import HEIGHT, Finding
from mfb_app.phrases import capitalised


class SpikeFinding(Finding):
    kind = "spike"
    has_a_chart_of_its_own = False

    @property
    def name(self) -> str:
        return f"one extreme value {self.on(self.part.start)}"

    @property
    def measure(self) -> str:
        return f"{self.amount(abs(self.part.size))} too {'high' if self.part.size > 0 else 'low'}"

    @property
    def detail(self) -> str:
        value, size = self.series.values[self.part.start], self.part.size
        return (
            f"It is {self.amount(value)}, which is {self.amount(abs(size))} "
            f"{'above' if size > 0 else 'below'} what the other values suggest."
        )

    @property
    def what(self) -> str:
        return "One extreme value"

    @property
    def when(self) -> str:
        return capitalised(self.date(self.part.start))

    def chart(self) -> Chart:
        return marked_chart(self.series, Marks(steps=(self.part.start,)), HEIGHT)
