"""The command line."""

import argparse
import io
import json
import os
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from engine.analysis.batch import refitted, with_analyses, with_diagnostics
from engine.analysis.chain import with_kept_base_refitted
from engine.cli import json_output, text_output
from engine.core.errors import InputError, NoSolution
from engine.core.method import Method
from engine.core.progress import Progress
from engine.core.result import Note, Result, by_urgency
from engine.files import sam
from engine.files.names import file_stem
from engine.files.reading import ReadOptions, Unusable
from engine.files.sources import read, read_for
from engine.files.tabular.source import plain_errors
from engine.files.untouched import place_for, set_aside
from engine.management.advice.choice import catch_advice
from engine.management.batch import fit_and_advise
from engine.management.stocks.glances import glance_to_save, glances_in
from engine.management.stocks.overview import overview_of
from engine.methods import METHOD_NAMES, all_methods, get_method
from engine.project.examples import compare, fit_example
from engine.project.file import SUFFIX, open_project, save_marked_project
from engine.project.project import Project
from engine.project.runs import Snapshot, make_run
from engine.text.catalogues import language, language_codes
from engine.text.language import ENGLISH, speaking
from engine.text.message import plural
from engine.text.wording import figure, listed
from engine.version import VERSION

EXIT_FAILED, EXIT_REFUSED, EXIT_NO_SOLUTION, EXIT_INTERRUPTED = 1, 2, 3, 130
_QUIET_SECONDS = 1.0
_EDITABLE_REPORTS = ("advice.docx", "report.docx", "report.xlsx")
_EDITABLE_OVERVIEWS = ("overview.docx", "overview.xlsx")

# Reports are drawn with Qt, which the engine may not import, so the caller hands their writer in.
WriteReports = Callable[[Project, Path, Progress], list[Path]]
WriteOverview = Callable[[Result, Path], list[Path]]


def main(
    arguments: Sequence[str], write_reports: WriteReports, write_overview: WriteOverview
) -> int:
    for stream in (sys.stdout, sys.stderr):
        # A Windows console's code page lacks some of the characters in our messages.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    writers = argparse.Namespace(write_reports=write_reports, write_overview=write_overview)
    options = _parser().parse_args(arguments, writers)
    try:
        return int(options.command(options))
    except (InputError, NoSolution) as error:
        print(error, *getattr(error, "__notes__", ()), sep="\n\n", file=sys.stderr)
        return EXIT_REFUSED if isinstance(error, InputError) else EXIT_NO_SOLUTION
    except KeyboardInterrupt:
        return EXIT_INTERRUPTED
    except BrokenPipeError:
        # Whoever read our output has had enough. Python would try to flush it again on leaving.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return EXIT_FAILED


def _add_what_was_noticed(error: Exception, notes: Sequence[Note]) -> None:
    """What the reader skipped or assumed is often why a fit is refused."""
    if notes:
        text = text_output.notes_text(by_urgency(notes))
        error.add_note(f"While reading the files, Leadline noticed this:\n{text}")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="leadline",
        description="Fish stock assessment. With no command, or only a project, the window opens.",
    )
    parser.add_argument("--version", action="version", version=f"Leadline {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    methods = commands.add_parser("methods", help="the methods, or one's tables and settings")
    methods.add_argument("method", nargs="?", metavar="METHOD")
    methods.set_defaults(command=_methods)

    reader = commands.add_parser("read", help="show how a file or a folder is understood")
    reader.add_argument("path", type=Path, metavar="PATH")
    reader.set_defaults(command=_read)

    fit = commands.add_parser("fit", help="fit a method to files")
    fit.set_defaults(command=_fit)

    advise = commands.add_parser(
        "advise",
        help="fit a method, grade the fit and give next year's catch",
        epilog=text_output.rule_text(),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    advise.add_argument(
        "--rule", help="give a setting of the harvest rule", metavar="NAME=VALUE", **_PAIRS
    )
    advise.set_defaults(command=_advise)

    for command in (fit, advise):
        command.add_argument(
            "method", metavar="METHOD", help=listed(METHOD_NAMES, most=20, joint="or")
        )
        command.add_argument(
            "paths",
            nargs="+",
            metavar="[TABLE=]PATH",
            help="a file or a folder, and the table it is",
        )
        command.add_argument("--set", help="give a setting", metavar="NAME=VALUE", **_PAIRS)
        command.add_argument(
            "--out", type=Path, metavar="FOLDER", help="also write the report there"
        )

    run = commands.add_parser("run", help="refit a saved project and write its report")
    run.add_argument("project", type=Path, metavar="PROJECT")
    run.add_argument("--out", type=Path, metavar="FOLDER", required=True, help="where to write it")
    run.set_defaults(command=_run)

    overview = commands.add_parser("overview", help="the status and advice of a folder of projects")
    overview.add_argument("folder", type=Path, metavar="FOLDER")
    overview.add_argument("--out", type=Path, metavar="FOLDER", help="also write it there")
    overview.set_defaults(command=_overview)

    self_test = commands.add_parser("self-test", help="check every example against its references")
    self_test.set_defaults(command=_self_test)

    for command in (reader, fit, advise):
        command.add_argument(
            "--column", help="take a file's column as NAME", metavar="NAME=HEADER", **_PAIRS
        )
        command.add_argument(
            "--only", help="take only the rows with that label", metavar="HEADER=LABEL", **_PAIRS
        )
        command.add_argument("--decimal", choices=_DECIMAL_MARKS, help="the decimal mark")
        command.add_argument("--encoding", default="", help="the text encoding, such as cp1252")
        command.add_argument("--sheet", default="", help="the sheet of a workbook")
    for command in (fit, advise, run, overview):
        command.add_argument(
            "--language",
            choices=language_codes(),
            default=ENGLISH.code,
            help="the language of what --out writes",
        )
    for command in (methods, reader, fit, advise, overview):
        command.add_argument("--json", action="store_true", help="print JSON")
    return parser


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"“{text}” has no = in it")
    return name.strip(), value


_PAIRS: dict[str, Any] = {"action": "append", "default": [], "type": _pair}
_DECIMAL_MARKS = {"point": ".", "comma": ",", "both": "both"}


def _methods(options: argparse.Namespace) -> int:
    methods = [get_method(options.method)] if options.method else all_methods()
    if options.json:
        _print_json({method.name: json_output.method_json(method) for method in methods})
    elif options.method:
        print(text_output.method_text(methods[0]))
    else:
        print(text_output.methods_text(methods))
    return 0


def _read(options: argparse.Namespace) -> int:
    reading = read(options.path, _read_options(options), _progress())
    if options.json:
        _print_json(json_output.reading_json(reading))
    else:
        print(text_output.reading_text(reading))
    return 0


def _fit(options: argparse.Namespace) -> int:
    method, project, noticed = _read_project(options)
    with _telling(noticed):
        run = make_run(method, project.snapshot(method), _progress())
    run = replace(run, result=run.result.with_notes(noticed))
    if options.out:
        _write_out(options, replace(project, latest={method.name: run}))
    if options.json:
        _print_json(json_output.result_json(method, run.result))
    else:
        print(text_output.result_text(run.result))
    return 0


def _advise(options: argparse.Namespace) -> int:
    method, project, noticed = _read_project(options)
    project = replace(project, advice={"rule": dict(options.rule)})
    with _telling(noticed):
        project, advice = fit_and_advise(project, method, noticed, _progress())
    if options.out:
        _write_out(options, project)
    if options.json:
        _print_json(json_output.advice_json(method, advice))
    else:
        print(text_output.advice_text(advice))
    return 0


def _read_project(options: argparse.Namespace) -> tuple[Method, Project, tuple[Note, ...]]:
    method = get_method(options.method)
    paths = [_table_and_path(method, text) for text in options.paths]
    try:
        reading = read_for(method, paths, _read_options(options), _progress())
    except Unusable as error:
        _add_what_was_noticed(error, error.notes)
        raise
    settings, path = {**reading.settings, **dict(options.set)}, paths[0][1].resolve()
    # SAM keeps every stock's files in a folder called data.
    name = reading.title or (path.parent.name if path.name == "data" else path.stem)
    project = Project.holding(method, reading.tables, settings, name, reading.sources)
    files = {method.table(table).key: (file,) for table, file in reading.files.items()}
    return method, replace(project, files=files), reading.notes


@contextmanager
def _telling(noticed: Sequence[Note]) -> Iterator[None]:
    try:
        yield
    except (InputError, NoSolution) as error:
        _add_what_was_noticed(error, noticed)
        raise


def _write_out(options: argparse.Namespace, project: Project) -> None:
    [(name, run)] = project.latest.items()
    project = replace(project, latest={name: with_analyses(get_method(name), run, _progress())})
    _write_reports(options, project)
    if name == sam.METHOD_NAME:
        _write_sam_settings(options.out / "sam" / "model.cfg", run.inputs)
    wanted = options.out / f"{file_stem(project.name) or name}{SUFFIX}"
    save_marked_project(project, path := place_for(wanted), glance_to_save(project))
    _tell_if_renamed(wanted, path)


def _write_sam_settings(path: Path, inputs: Snapshot) -> None:
    """In a folder of their own, so that they replace nobody's and no later fit takes them."""
    try:
        with plain_errors(path.parent.name):
            path.parent.mkdir(exist_ok=True)
        remark = sam.write(path, inputs.tables, inputs.settings)
    except InputError as error:
        remark = f"{path.name} was not written. {error}"
    if remark:
        print(remark, file=sys.stderr)


def _run(options: argparse.Namespace) -> int:
    project = refitted(open_project(options.project), _progress())
    project = with_diagnostics(with_kept_base_refitted(project, _progress()), _progress())
    _write_reports(options, project)
    if advice := catch_advice(project):
        print(text_output.advice_text(advice, in_full=False))
    return 0


def _overview(options: argparse.Namespace) -> int:
    overview = overview_of(glances_in(options.folder, _progress()))
    if options.out:
        _set_aside(options.out, _EDITABLE_OVERVIEWS)
        with speaking(language(options.language)):
            options.write_overview(overview, options.out)
        print(f"Wrote the overview to {options.out}.", file=sys.stderr)
    if options.json:
        _print_json(json_output.overview_json(overview))
    else:
        print(text_output.overview_text(overview))
    return 0


def _set_aside(folder: Path, names: Sequence[str]) -> None:
    for path in (folder / name for name in names):
        if kept := set_aside(path):
            text = f"Somebody may have worked on “{path.name}”, so it was kept as “{kept.name}”."
            print(text, file=sys.stderr)


def _write_reports(options: argparse.Namespace, project: Project) -> None:
    _set_aside(options.out, _EDITABLE_REPORTS)
    with speaking(language(options.language)):
        written = options.write_reports(project, options.out, _progress())
    files = plural("{count:,} file", "{count:,} files", len(written))
    print(f"Wrote the report to {options.out} ({files}).", file=sys.stderr)


def _tell_if_renamed(wanted: Path, path: Path) -> None:
    if path != wanted:
        print(
            f"“{wanted.name}” was not replaced, because somebody may have worked on it. "
            f"The new file is “{path.name}”.",
            file=sys.stderr,
        )


def _self_test(_: argparse.Namespace) -> int:
    outcomes = []
    for method in all_methods():
        for example in method.examples:
            print(f"{method.name}: {example.title}", flush=True)
            result = fit_example(method, example)
            for reference in example.references:
                comparison = compare(result, reference)
                outcomes.append(comparison.agrees)
                name = f"{reference.table} {reference.row} {reference.name}".strip()
                print(
                    f"  {'ok  ' if comparison.agrees else 'FAIL'} {name} = "
                    f"{figure(comparison.value, 6)}, "
                    f"against {figure(reference.value, 6)} ({reference.source})"
                )
    print(f"{sum(outcomes)} passed, {outcomes.count(False)} failed")
    return 0 if all(outcomes) else EXIT_FAILED


def _table_and_path(method: Method, text: str) -> tuple[str, Path]:
    name, equals, path = text.partition("=")
    if equals and name.replace("-", "_").isidentifier() and not Path(text).exists():
        return method.table(name.replace("-", "_")).name, Path(path)
    return "", Path(text)


def _read_options(options: argparse.Namespace) -> ReadOptions:
    return ReadOptions(
        decimal=_DECIMAL_MARKS.get(options.decimal, ""),
        encoding=options.encoding,
        sheet=options.sheet,
        columns=dict(options.column),
        only=dict(options.only),
    )


def _progress() -> Progress:
    """Prints a line at each tenth of the way, once the work has lasted long enough to need it."""
    tenths_shown, started = {0}, time.monotonic()

    def report(fraction: float, text: str) -> None:
        if int(fraction * 10) not in tenths_shown and time.monotonic() > started + _QUIET_SECONDS:
            tenths_shown.add(int(fraction * 10))
            print(f"{fraction:4.0%} {text}", file=sys.stderr)

    return Progress(report)


def _print_json(content: dict[str, Any]) -> None:
    print(json.dumps(content, allow_nan=False))
