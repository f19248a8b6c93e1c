"""Puts the report together: one page that runs no script and loads nothing."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from myodrive.evaluation.measures import (
    SCORES,
    UNTAUGHT,
    Measure,
    drive_rows,
    missed_thresholds,
    score_rows,
    untaught_rows,
)
from myodrive.evaluation.report import score_sections
from myodrive.evaluation.report.drawing import house_style
from myodrive.evaluation.report.drive_section import drive_section
from myodrive.evaluation.report.markup import Markup, note, table, tag
from myodrive.evaluation.report.recording_section import recording_section
from myodrive.evaluation.results import Evaluation
from myodrive.files import atomic_write
from myodrive.progress import Progress

MOST_PICTURED = 12  # Each recording's pictures take most of a megabyte.
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_STYLE = Markup("""
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 62rem; margin: auto;
  padding: 1rem 1.5rem 4rem; }
h1, h2, h3, p, li, a { overflow-wrap: anywhere; }
h2 { margin: 2.5rem 0 .5rem; padding-top: 1rem; border-top: 1px solid #ccc; }
h3 { font-size: 1.05rem; margin: 1.4rem 0 .4rem; }
nav { display: flex; flex-wrap: wrap; gap: .2rem 1.2rem; }
a, summary { color: #005a8e; }
summary { cursor: pointer; padding: .3rem 0; }
img { display: block; max-width: 100%; max-height: 90rem; margin: 1rem auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin: .4rem 0; }
th, td { padding: .3rem .8rem; border-bottom: 1px solid #e3e3e3; text-align: right; white-space: nowrap; }
thead th { border-bottom: 2px solid #999; white-space: normal; overflow-wrap: break-word; max-width: 14rem; }
tr > :first-child, .facts td, td.note { text-align: left; }
tr > :first-child { padding-left: 0; }
tbody th { font-weight: 500; }
.note { color: #555; font-size: .92rem; white-space: normal; }
.names { white-space: normal; max-width: 14rem; }
.scroll { overflow-x: auto; }
.beside { display: flex; flex-wrap: wrap; gap: 0 2rem; }
.beside > div { max-width: 100%; }
.matrix { font-size: .82rem; }
.matrix tbody th { padding-right: .4rem; }
.matrix td, .matrix thead th { text-align: center; padding: .4rem .3rem; min-width: 2.4rem; }
.zero { color: #767676; }
.bars { width: 18rem; }
.bar { height: .9rem; background: #0072b2; }
.met, .missed { padding: .5rem .9rem; border-left: .35rem solid #0072b2; background: #eaf4fa; }
.missed { border-color: #d55e00; background: #fcefe6; }
@media print { img, table { break-inside: avoid; } * { print-color-adjust: exact; } }
""")


def write_report(
    path: Path, evaluation: Evaluation, limits: Mapping[Measure, float], warnings: Sequence[str], progress: Progress
) -> None:
    planned = [("Summary", _summary(evaluation, limits, warnings)), *_sections(evaluation, progress)]
    links, sections = [], []
    with house_style():
        for index, (title, parts) in enumerate(planned):
            progress.show(f"drawing: {title}", index / len(planned))
            links.append(tag("a", title, href=f"#part-{index}"))
            sections.append(tag("section", tag("h2", title), *parts, id=f"part-{index}"))
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=_POLICY),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", f"myodrive: {(evaluation.recordings or evaluation.drives)[0].name}"),
        tag("style", _STYLE),
    )
    body = tag("body", tag("h1", "myodrive evaluation"), tag("nav", *links), tag("main", *sections))
    with atomic_write(path) as scratch:
        scratch.write_text("<!DOCTYPE html>\n" + tag("html", head, body, lang="en"), encoding="utf-8")


def _sections(evaluation: Evaluation, progress: Progress) -> Iterator[tuple[str, Iterator[Markup]]]:
    results = evaluation.results
    for drive in evaluation.drives:
        yield f"Drive: {drive.name}", drive_section(drive)
    if results and (scores := results[0].scores):
        yield "Class balance", score_sections.class_balance(scores, results[0].scored[0].recording.info.rate)
        yield "Confusion matrix", score_sections.confusion(results)
        yield "ROC", score_sections.roc(results)
        yield "Delay", score_sections.delay(results)
        yield "False starts", score_sections.false_starts(results, evaluation.settle_s)
    for index, recording in enumerate(evaluation.recordings[:MOST_PICTURED]):
        yield f"Recording: {recording.name}", recording_section(evaluation, index, progress)


def _summary(evaluation: Evaluation, limits: Mapping[Measure, float], warnings: Sequence[str]) -> Iterator[Markup]:
    results, recordings = evaluation.results, evaluation.recordings
    failures = missed_thresholds(evaluation, limits)
    yield from (tag("p", failure, class_="missed") for failure in failures)
    if limits and not failures:
        given = ", ".join(f"{measure.flag} {limit:g}" for measure, limit in limits.items())
        yield tag("p", f"Every threshold is met: {given}", class_="met")
    if results and results[0].scores:
        meanings = [*(measure.meaning for measure in SCORES), "the count behind that rate"]
        rows = [[*row, tag("td", text, class_="note")] for row, text in zip(score_rows(results), meanings, strict=True)]
        if untaught := untaught_rows(results):
            rows.append([*untaught[0], tag("td", UNTAUGHT.meaning, class_="note")])
            title, *names = untaught[1]
            cells = (tag("td", each, class_="names") for each in names)
            rows.append([title, *cells, tag("td", "left out of accuracy, missed motion and delay", class_="note")])
        yield table(["", *(result.name for result in results), ""], rows)
        yield note(
            f"Scored on {', '.join(trace.recording.name for trace in results[0].scored)}, leaving out unlabelled "
            f"samples and {evaluation.settle_s:g} s after each change of label."
        )
    else:
        yield note(f"Decisions are not scored: {'there are no labels' if results else 'no profile was given'}.")
    for drive in evaluation.drives:
        yield tag("h3", f"The drive in {drive.name}")
        yield table([], drive_rows(drive), "facts")
    if len(recordings) > MOST_PICTURED:
        yield note(f"The figures cover all {len(recordings)} recordings; only the first {MOST_PICTURED} are pictured.")
    if warnings:
        yield tag("h3", "Warnings")
        yield tag("ul", *(tag("li", warning) for warning in warnings))
