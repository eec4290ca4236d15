"""The report of all the stocks in a folder."""

from datetime import date

from engine.core.result import Result
from engine.management.stocks.overview import for_people
from engine.report.blocks import FOOTER, Letterhead, Report, Text
from engine.report.cells import printed_columns
from engine.report.grids import grids
from engine.report.summary import masthead
from engine.text.language import all_translated
from engine.text.message import _
from engine.text.wording import day, labelled, listed

_MEANING = _(
    "The grade says how far the assessment can be trusted. Each stock's own advice sheet gives the "
    "reasons."
)


def build_overview(overview: Result, letterhead: Letterhead, today: date | None = None) -> Report:
    table = overview.table("stocks")
    names, remarks = table.columns[0], table.columns[-1]
    body = [
        *masthead(table.title, (day(today or date.today()),), letterhead),
        Text(overview.summary, "lead"),
        *grids(printed_columns(for_people(table, ("remark",)), len(table))),
        Text(_MEANING, "caption"),
    ]
    by_remark: dict[str, list[str]] = {}
    for row in range(len(table)):
        if remark := remarks.shown(row):
            by_remark.setdefault(remark, []).append(names.shown(row))
    body += [Text(_("Remarks"), "subheading")] * bool(by_remark)
    body += [Text(labelled(listed(own, 200), remark), "body") for remark, own in by_remark.items()]
    return all_translated(Report(table.title, FOOTER, (), tuple(body), letterhead.author))
