"""A monthly total that follows the month's number of working days."""

from mfb_app.charts.series import fitted_chart
from mfb_app.charts.style import Chart
from mfb_app.findings.finding import HEIGHT, Finding
from mfb_app.phrases import percent
from mfb_core import ModelSpec


class WorkingDaysFinding(Finding):
    kind = "working days"

    @property
    def name(self) -> str:
        return "the months' numbers of working days"

    @property
    def statement(self) -> str:
        return f"{self.title} explain {percent(self.share)} of the variance. {self.detail}"

    @property
    def detail(self) -> str:
        return (
            f"A month has 20 to 23 of them, and one more adds {self.amount(self.part.size)}. The "
            "mean per working day does not have this pattern."
        )

    @property
    def measure(self) -> str:
        return f"{self.amount(self.part.size)} a day"

    def chart(self) -> Chart:
        fitted = self.found.level + self.part.effect
        return fitted_chart(self.series, fitted, "By the working days", HEIGHT)

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        # The working days beat against the months at this period (Cleveland and Devlin, 1980).
        return [model.adding("cycles", 2.8727)]
