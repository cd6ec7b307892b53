"""Write down what a release promises. In its checkout: `python -m tests.released.record NAME`."""

import contextlib
import dataclasses
import html
import inspect
import io
import json
import re
import sys
import tempfile
from pathlib import Path

import numpy as np

import mfb_core as mfb
from mfb_app import data
from mfb_app.cli import main
from mfb_app.ui.preferences import LINKABLE, as_text

HERE = Path(__file__).parent
SERIES = {
    "short": "mfb.simulate('A2', 120, seed=1, beta1=0.1, beta2=0.2)[:, 0]",
    "volatile": "mfb.simulate('N4', 400, seed=2)[:, 0]",
    "long": "mfb.simulate('N2', 6000, seed=3)[:, 0]",
}
CALLS = [
    *(
        call.replace("(y", f"({name}")
        for name in SERIES
        for call in (
            "mfb.white_noise_test(y)",
            "mfb.white_noise_test(y, 3, wavelet='d4', demean=False, draws=199, seed=5)",
            "mfb.resample(y, seed=2).envelope(3)",
            "mfb.resample(y, limit=True).envelope(2, 0.1, octaves=True)",
            "mfb.aq_test(y)",
            "mfb.ljung_box(y, 12, model_df=2)",
            *(f"mfb.{t}_test(y, 3, variant={v!r})" for t in ("mfb", "gsm") for v in mfb.VARIANTS),
        )
    ),
    *(f"mfb.{name}({y})" for name in ("diagnose", "locate", "steady") for y in SERIES),
    "mfb.diagnose(mfb.fit_model(volatile, ar=1, trend=1).steadied(), draws=199)",
    "mfb.diagnose(short + (np.arange(120) > 50), periods=[7]).patterns[0]",
    "mfb.diagnose(np.where(volatile > 1, np.nan, volatile), periods=[7], missing='keep', "
    "calendar=True)",
    "mfb.diagnose(short + 4 * (abs(np.arange(120) - 50) < 9), refine=True).patterns[0]",
    "mfb.fit_model(short.cumsum(), ma=1, difference=True)",
    "mfb.find_model(short.cumsum(), draws=199).fit",
    "mfb.compare(short, volatile)",
    "mfb.compare(long[:400], volatile, paired=True, scale=3)",
    "mfb.white_noise_test(short + 0.3, demean=False)",
    "mfb.white_noise_test(mfb.simulate('N3', 80, 3), draws=99)",
    "mfb.rolling_test(volatile, 100, 10, draws=99)",
    "mfb.rolling_test(volatile, 100, 50, demean=False, draws=99).scan_threshold(0.1)",
    "mfb.rolling_test(volatile, 100, 50, test='aq', scan=True, draws=99)",
    "mfb.rolling_test(volatile, 100, 50, test='gsm', variant='e')",
    "mfb.rolling_volatility(volatile, 100, 50)",
    "mfb.false_alarm_check(volatile, [mfb.TestSpec('mfb', 'e'), mfb.TestSpec('aq')]).rates()",
    "mfb.study('AR', 60, [mfb.TestSpec('verdict'), mfb.TestSpec('aq')], [{'beta': 0.3}], reps=60)",
    "mfb.variance_ratios(short, 2, 'la8')",
    "mfb.find_cycles(long[:400] + np.sin(np.arange(400)) * (np.arange(400) > 250))[0]",
    "mfb.find_regimes(np.append(long[:300], long[300:600] + long[299:599]), draws=99).regimes[0]",
    "mfb.diagnose(long[:300] + long[1:301] + long[2:302], horizon=3, draws=199)",
    "mfb.bias_test(short + 0.3)",
    "mfb.input_test(volatile, long[:400], draws=199)",
    "mfb.compare_by_volatility(long[:1500])",
    "mfb.variance_ratio_test(volatile)",
    "mfb.averaging_curve(volatile)",
    "mfb.band_component(short, 2, 1)",
    "mfb.correlogram(short)",
    "mfb.band_map(volatile, 1, stretches=4)",
    "mfb.modwpt(short[:16], 2)",
    "mfb.modwt(short[:16], 2)",
    "mfb.true_ratios(mfb.blind_spot(), 3)",
    "mfb.ar_spectrum([0.5, -0.2], [0.1, 0.3])",
    "mfb.holm([0.01, 0.04, 0.03])",
    "mfb.benjamini_hochberg([0.01, 0.04, 0.03])",
    *(f"mfb.simulate({model!r}, 4)" for model in [*mfb.NULL_MODELS, *mfb.ALTERNATIVES]),
    *(f"data.prepare(data.load_example({name!r})).values[-3:]" for name in data.EXAMPLES),
]
REPORTS = [
    "--example sunspots --transform difference --max-scale 3",
    "prices.csv --wavelet d4 --seed 3 --no-demean --bandwidth 2 --model-df 1 --afterwards absolute "
    "--start 2015-01-12 --decimal point",
    "--example nile --shifts 1899-01-01 --steady",
    "--example co2 --per month --difference --ma 1 --calendar-means year --against 1980-01-01",
    "--example machine --end 4 --draws 199",
    "--example macro --column Population --transform difference --horizon 4 --draws 199",
]


def signature(function):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def interface():
    """The parameters of each public function, class and method; None for any other name."""
    found = {}
    for module in (mfb, data):
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            error = inspect.isclass(thing) and issubclass(thing, Exception)
            found[path] = signature(thing) if callable(thing) and not error else None
            for member, value in inspect.getmembers(thing) if inspect.isclass(thing) else ():
                if not member.startswith("_") and not error:
                    is_method = inspect.isfunction(value)
                    found[f"{path}.{member}"] = signature(value) if is_method else None
    return found


def numbers(call):
    """The figures in the result of ``call``, by field."""
    names = {"mfb": mfb, "data": data, "np": np}
    result = eval(call, names | {name: eval(code, names) for name, code in SERIES.items()})
    fields = vars(result) if dataclasses.is_dataclass(result) else {"": result}
    arrays = {name: np.asarray(value) for name, value in fields.items()}
    return {
        name: array.astype(float).ravel()[:40].tolist()
        for name, array in arrays.items()
        if array.dtype.kind in "fiub" and not name.startswith("_")
    }


def printed(arguments):
    output = io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.suppress(SystemExit):
        main(arguments.split() if isinstance(arguments, str) else arguments)
    return output.getvalue()


def flags():
    """Each command's flags, with their choices."""
    return {
        command: {
            flag: choices.split(",") if choices else []
            for flag, choices in re.findall(
                r"(?m)^  (--[a-z-]+)(?: \{(.*?)\})?", printed(f"{command} --help")
            )
        }
        for command in ("", "app", "test", "screen")
    }


def links():
    return {
        name: {
            "default": as_text(choice.default),
            "values": [as_text(v) for v in (*choice.options, *choice.bounds) if v is not None],
        }
        for name, choice in LINKABLE.items()
    }


def report(arguments):
    from tests.samples import price_csv

    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("prices.csv").write_text(price_csv())
        result = json.loads(printed(f"test {arguments} --json --report out.html"))
        page = Path("out.html").read_text(encoding="utf-8")
    code = html.unescape(re.findall(r"<pre>(import mfb_core.*?)</pre>", page, re.S)[0])
    return {"json": result, "python": code}


SAVED = {
    "series": "test ../../../docs/samples/sales.csv --find-model --start 2023-02 --decimal point "
    "--against 2023-10-01 --seed 3 --draws 199",
    "example": "test --example macro --column Population --ar 2 --draws 199",
    "screen": "screen ../../../docs/samples/planner.csv --errors --end 2024-06",
    "horizon": "test ../../../docs/samples/forecasts.csv --minus Forecast --horizon 3 "
    "--inputs Forecast --draws 199",
}


def save_analyses():
    """Once a format. A file that is there stays as it was written."""
    from mfb_app.data.sources.saved import VERSION

    kept = ("column", "transform", "nobs", "pvalue", "mean", "biased", "scales_pvalue")
    with contextlib.chdir(HERE / "saved"):
        for name, arguments in SAVED.items():
            if not (path := Path(f"{name}-{VERSION}.mfb")).exists():
                rows = json.loads(printed(f"{arguments} --json --save {path}"))
                rows = rows if isinstance(rows, list) else [rows]
                rows = [{field: row[field] for field in kept if field in row} for row in rows]
                path.with_suffix(".json").write_text(json.dumps(rows) + "\n")


if __name__ == "__main__":
    save_analyses()
    record = {
        "interface": interface(),
        "numbers": {call: numbers(call) for call in CALLS},
        "flags": flags(),
        "links": links(),
        "reports": {arguments: report(arguments) for arguments in REPORTS},
        "screen": json.loads(printed("screen --example macro --json"))[:2],
    }
    sections = (
        f"{json.dumps(title)}: "
        + json.dumps(part).replace('], "', '],\n"').replace('}, "', '},\n"')
        for title, part in record.items()
    )
    (HERE / f"{sys.argv[1]}.json").write_text("{\n" + ",\n".join(sections) + "\n}\n")
