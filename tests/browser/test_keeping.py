"""Coming back to an analysis, in Chromium."""

import json

from tests.app.screening.test_changes import exports
from tests.released.record import printed
from tests.samples import planner


def test_a_saved_analysis_opens_for_a_colleague_on_its_page(server, visitor, new_visitor, tmp_path):
    sender = visitor.open(f"{server.url}/?example=nile&seed=5")
    sender.upload("plan.csv", planner().to_csv(index=False).encode())
    sender.go("Screen").click("Test the errors of 4 forecasts")
    screen, counts = sender.download("Save the analysis"), sender.boxes("finding")
    for _ in range(2):
        assert b"1 forecast is biased" in sender.download("Download the report")
        sender.settle()
    sender.go("Bands").click("2")
    (path := tmp_path / "bands.mfb").write_bytes(sender.download("Save the analysis"))
    assert json.loads(printed(f"test {path} --json"))["settings"]["seed"] == 5

    colleague = new_visitor().open(sender.page.url)
    assert (colleague.boxes("finding"), "saved analysis" in colleague.boxes("warning")) == (
        "",
        True,
    )
    assert "damaged" in colleague.upload("cut.mfb", screen[:999]).boxes("error")
    colleague.upload("bands.mfb", path.read_bytes())
    assert (colleague.boxes("finding"), colleague.traces()) == (
        sender.boxes("finding"),
        sender.traces(),
    )
    colleague.upload("screen.mfb", screen)
    assert (colleague.page.title()[:6], colleague.boxes("finding")) == ("Screen", counts)


def test_back_undoes_a_change_and_forward_makes_it_again(server, visitor):
    visitor.open(f"{server.url}/?example=nile")
    answers = [visitor.boxes("finding")]
    answers.append(visitor.choose("Transform", "Differences").boxes("finding"))
    answers.append(visitor.choose("Example", "Sunspots, yearly").boxes("finding"))
    assert len(set(answers)) == 3
    for move, expected in (("go_back", 1), ("go_back", 0), ("go_forward", 1)):
        getattr(visitor.page, move)()
        assert visitor.settle().boxes("finding") == answers[expected]


def test_a_download_outlasts_another_visitors_pages(server, visitor, new_visitor):
    visitor.open(f"{server.url}/?example=nile")
    with visitor.page.expect_download() as started:
        visitor.page.get_by_role("button", name="Save the analysis").click()
    new_visitor().open(f"{server.url}/?example=nile").go("Bands").go("Overview")
    assert visitor.page.request.get(started.value.url).body()[:2] == b"PK"


def test_a_newer_export_dropped_on_a_saved_screen_is_compared_with_it(server, visitor, tmp_path):
    old, new = exports()
    old.to_csv(tmp_path / "old.csv", index=False)
    printed(f"screen {tmp_path}/old.csv --errors --draws 199 --save {tmp_path}/plan.mfb")
    visitor.open(f"{server.url}/?example=nile")
    visitor.upload("plan.mfb", (tmp_path / "plan.mfb").read_bytes())
    assert visitor.page.locator("input[type=file]").count() == 1
    visitor.upload("new.csv", new.to_csv(index=False).encode()).click("Use the same choices")
    assert "6 series changed since the earlier screen" in visitor.boxes("finding")
    assert b"no longer updated" in visitor.download("Download the report")
