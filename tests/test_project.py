"""The shape of the project: which way imports point, and whether the pins fit."""

import ast
import importlib
import re
import sys
import tomllib
from collections import defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.released import record

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())


def imports(folder):
    found = set()
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                found |= {(path, alias.name) for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                found |= {(path, f"{node.module}.{alias.name}") for alias in node.names}
    assert found
    return found


def test_the_core_needs_only_numpy_and_scipy():
    packages = {name.split(".")[0] for _, name in imports("mfb_core")}
    assert packages - sys.stdlib_module_names == {"mfb_core", "numpy", "scipy"}


LAYERS = {
    "mfb_core": "util timeline autocorrelation wavelets model surrogates cycles decomposition "
    "omnibus model_search hypothesis local simulation released",
    "mfb_app": "__version__ config options native hosting data phrases analysis charts findings "
    "wording tables exports recipe report screening notebook ui cli health __main__",
}


@pytest.mark.parametrize("package", LAYERS)
def test_each_folder_imports_only_from_those_before_it(package):
    order = [*LAYERS[package].split(), "__init__"]
    for path, name in imports(package):
        # A Diagnosis still gives its released patterns.
        if name.startswith(f"{package}.") and not name.startswith("mfb_core.released.pattern"):
            own = Path(path.relative_to(ROOT / package).parts[0]).stem
            assert order.index(name.split(".")[1]) <= order.index(own), f"{path} imports {name}"
    assert len(list((ROOT / package).glob("*.py"))) <= 7


@pytest.mark.parametrize("folder", ["reading", "sources", "preparing"])
def test_the_table_is_all_that_the_folders_of_data_share(folder):
    """Sources make a table, and preparing takes a series from it."""
    used = {name.split(".")[2] for _, name in imports(f"mfb_app/data/{folder}") if ".data." in name}
    assert used <= {folder, "reading", "released", "notes", "vocabulary"}


def test_the_cores_modules_form_no_circle():
    needs = defaultdict(set)
    for path, name in imports("mfb_core"):
        for module in (
            ROOT.joinpath(*name.split(".")[:end]).with_suffix(".py") for end in (-1, None)
        ):
            if module.exists():
                needs[path].add(module)
    assert len(list(TopologicalSorter(needs).static_order())) > 40


def test_the_app_takes_only_what_the_core_or_its_folders_export():
    for path, name in imports("mfb_app"):
        if name.startswith("mfb_core."):
            module, _, member = name.rpartition(".")
            assert module.count(".") <= 1, f"{path} imports {name}"
            assert member in importlib.import_module(module).__all__


def test_the_readers_child_process_imports_nothing_else_of_the_projects():
    own = {name.split(".")[1] for _, name in imports("mfb_app/native") if name.startswith("mfb_")}
    assert own == {"native"}


def test_only_the_ui_imports_streamlit_and_pages_hold_no_statistics():
    users = {path for path, name in imports("mfb_app") if name.startswith("streamlit")}
    assert all("ui" in path.relative_to(ROOT).parts for path in users)
    packages = {name.split(".")[0] for _, name in imports("pages")}
    assert not packages & {"numpy", "scipy", "pandas", "mfb_core"}


@pytest.mark.parametrize(
    ("file", "wanted"),
    [
        ("requirements.txt", PROJECT["project"]["dependencies"]),
        ("requirements-dev.txt", PROJECT["dependency-groups"]["dev"]),
    ],
)
def test_pins_agree_with_pyproject(file, wanted):
    pins = []
    for pin in map(Requirement, (ROOT / file).read_text().splitlines()):
        (specifier,) = pin.specifier
        assert specifier.operator == "=="
        pins.append((canonicalize_name(pin.name), specifier.version, pin.marker))
    for requirement in map(Requirement, wanted):
        own = [pin[1:] for pin in pins if pin[0] == canonicalize_name(requirement.name)]
        assert own
        for system, machine in ("linux", "x86_64"), ("darwin", "x86_64"), ("darwin", "arm64"):
            platform = {"sys_platform": system, "platform_machine": machine}
            for version, marker in own:
                if all(m is None or m.evaluate(platform) for m in (marker, requirement.marker)):
                    assert version in requirement.specifier


def test_the_docs_name_every_public_function_flag_and_variable():
    import mfb_core
    from mfb_app.config import Limits
    from mfb_app.ui.preferences import LINKABLE

    docs = " ".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md"))
    flags = [flag for command in record.flags().values() for flag in command]
    variables = [f"MFB_{name.upper()}" for name in vars(Limits())]
    names = [*mfb_core.__all__, *flags, *variables, *LINKABLE]
    assert [name for name in names if f"`{name}" not in docs] == []


def test_the_python_in_the_readme_and_the_reference_runs():
    names = {}
    for page in ("README.md", "docs/reference.md"):
        for code in re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S):
            exec(code, names)
    assert (names["fit"].start, names["found"].verdict.rejected) == (2, True)
    # US GDP grew 3.1% a year, and was in a recession at the end.
    assert 0.08 < names["forecast"][-1] - names["gdp"][-1] < 0.1


def test_compose_passes_on_every_setting_that_the_docs_name_and_limits_memory():
    compose, docs = ((ROOT / name).read_text() for name in ("compose.yaml", "docs/deployment.md"))
    named = set(re.findall(r"\b(?:MFB|STREAMLIT)_[A-Z_]+", docs))
    assert named == set(re.findall(r"(?:- |\$\{)((?:MFB|STREAMLIT)_[A-Z_]+)", compose))
    assert "mem_limit: ${MFB_CONTAINER_MEMORY:-5g}" in compose


def test_the_guide_shows_real_output(monkeypatch):
    monkeypatch.chdir(ROOT)
    blocks = re.findall(
        r"```console\n\$ mfb (.*?)\n(.*?)```", Path("docs/guide.md").read_text("utf-8"), re.S
    )
    assert len(blocks) == 7
    for command, shown in blocks:
        assert set(shown.replace("\n  ", " ").splitlines()) <= set(
            record.printed(command).splitlines()
        )


def test_no_text_or_list_is_multiplied_by_a_condition_where_an_if_belongs():
    def is_condition(node):
        is_bool = isinstance(node, ast.Call) and getattr(node.func, "id", "") == "bool"
        is_not = isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not)
        return is_bool or is_not or isinstance(node, ast.Compare | ast.BoolOp)

    def is_text_or_list(node):
        is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
        return is_text or isinstance(node, ast.JoinedStr | ast.List)

    products = [
        (path, node)
        for folder in ("mfb_core", "mfb_app", "pages")
        for path in (ROOT / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult)
    ]
    assert len(products) > 100
    assert not [
        f"{path}:{node.lineno}"
        for path, node in products
        if is_text_or_list(node.left) and is_condition(node.right)
    ]
