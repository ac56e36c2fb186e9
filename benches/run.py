"""Times the library side by side with whichever peers are installed, and prints tables.

Our answers are checked, and all contestants that finish must agree on the value.
"""

import sys
from collections.abc import Iterable, Iterator

import chart
import contestants
import instances
import results
import tables
from measure import Failure, measure
from options import Options, parse
from results import Result
from rows import ROWS


def measure_all(options: Options, failures: list[str]) -> Iterator[Result]:
    """Everything is made and built before the first row is timed."""
    rows = [row for row in ROWS if options.wants(row)]
    files = [name for row in rows for name in contestants.files(row, options)]
    instances.make_missing(files, options)
    line_ups = {row: contestants.line_up(row, options) for row in rows}
    if options.prepare:
        return
    for row, line_up in line_ups.items():
        try:
            if row.has_file and not instances.path(row.subject, options).exists():
                raise Failure("it cannot be made at this scale")
            result = measure(row, line_up, options)
        except Failure as failure:
            failures.append(f"FAILED: {row.routine} {row.name}: {failure}")
            continue
        if options.save:
            results.save(result, options.save)
        yield result


def show(found: Iterable[Result]) -> list[Result]:
    """Prints each result as it comes, and returns them all."""
    shown: list[Result] = []
    for result in found:
        if not shown or shown[-1].row.set != result.row.set:
            print(tables.heading(result.row.set))
        print(tables.table_line(result), flush=True)
        shown.append(result)
    print(tables.summary(shown), flush=True)
    return shown


def main() -> None:
    options = parse(__doc__)
    failures: list[str] = []
    if options.load:
        shown = show(each for each in results.load(options.load) if options.wants(each.row))
    else:
        shown = show(measure_all(options, failures))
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
