"""Times the library side by side with whichever peers are installed, and prints tables.

Our answers are checked, and all contestants that finish must agree on the value.
"""

import sys
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

import ablation
import about
import chart
import contestants
import instances
import results
import tables
from contestants import Contestant
from measure import Failure, measure
from options import Options, parse
from results import Result
from rows import Row

Found = TypeVar("Found")


def each_row(
    rows: list[Row],
    run: Callable[[Row, list[Contestant]], Found],
    options: Options,
    failures: list[str],
) -> Iterator[Found]:
    """Everything is made and built before the first row is timed."""
    files = [name for row in rows for name in contestants.files(row, options)]
    instances.make_missing(files, options)
    line_ups = {row: contestants.line_up(row, options) for row in rows}
    if options.prepare:
        return
    for row, line_up in line_ups.items():
        try:
            if row.has_file and not instances.path(row.subject, options).exists():
                raise Failure("it cannot be made at this scale")
            yield run(row, line_up)
        except Failure as failure:
            failures.append(f"FAILED: {row.routine} {row.name}: {failure}")


def race(rows: list[Row], options: Options, failures: list[str]) -> Iterator[Result]:
    def run(row: Row, line_up: list[Contestant]) -> Result:
        result = measure(row, line_up, options)
        if options.save:
            results.save(result, options.save)
        return result

    return each_row(rows, run, options, failures)


def ablate(rows: list[Row], options: Options, failures: list[str]) -> None:
    def run(row: Row, line_up: list[Contestant]) -> ablation.Ablation:
        return ablation.ablate(row, line_up[0], methods, options)

    if not (rows := list(filter(ablation.applies_to, rows))):
        sys.exit("none of these rows has methods to force or leave out")
    methods = ablation.catalogue(options)
    ablation.show(each_row(rows, run, options, failures), methods)


def show(found: Iterable[Result]) -> list[Result]:
    """Prints each result as it comes, and returns them all."""
    shown: list[Result] = []
    for result in found:
        if not shown or shown[-1].row.set != result.row.set:
            print(tables.heading(result.row.set))
        print(tables.table_line(result), flush=True)
        shown.append(result)
    print(tables.summary(shown) + tables.survey_summary(shown), flush=True)
    return shown


def main() -> None:
    options = parse(__doc__)
    failures: list[str] = []
    rows = options.rows()
    if options.describe:
        print(about.listing(rows))
    elif options.ablate:
        ablate(rows, options, failures)
    else:
        saved = results.load(options.load, rows)
        shown = show(saved if options.load else race(rows, options, failures))
        if options.chart and not options.prepare:
            options.chart.write_text(chart.draw(shown))
    for who, reason in contestants.skipped.items():
        print(f"skipped {who}: {reason}", file=sys.stderr)
    if failures:
        sys.exit("\n".join(failures))


if __name__ == "__main__":
    try:
        main()
    except OSError as error:
        sys.exit(str(error))
