"""Results as Markdown tables."""

import statistics
from collections import defaultdict

from results import Result, Run, SpeedUp, show_ratio

# In the survey a lead counts for no more, so that a few great wins cannot hide the losses.
GREATEST_LEAD = 10


def line(*cells: object) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def heading(set_name: str) -> str:
    titles = line("Routine", "Input", "Ours, ms", "Speed-up", "Peers, ms", "Memory, MB")
    return f"\n### {set_name}\n\n{titles}\n|---|---|--:|--:|---|--:|"


def show_time(run: Run) -> str:
    return f"{'>' if run.stopped else ''}{1000 * run.seconds:,.{1 if run.seconds < 0.1 else 0}f}"


def show_mean(ratios: list[SpeedUp]) -> str:
    """The geometric mean, marked as a bound if some of the ratios are."""
    bounds = {up.bound for up in ratios} - {""}
    bound = "~" if len(bounds) > 1 else "".join(bounds)
    return bound + show_ratio(statistics.geometric_mean(up.ratio for up in ratios))


def show_memory(result: Result) -> str:
    ours, glpk = result.ours, result.peers.get("glpk")
    if ours.memory is None or result.row.set == "small":
        return ""
    text = f"{ours.memory / 1e6:.1f}"
    if result.row.group not in ("edits", "files"):
        return f"{text} ({ours.memory / max(100 * ours.arcs + 150 * ours.vertices, 1):.0%})"
    return f"{text} (GLPK {glpk.memory / 1e6:.1f})" if glpk and glpk.memory is not None else text


def table_line(result: Result) -> str:
    """Peers that were stopped are named only if none finished."""
    ranking, row = result.ranking(), result.row
    shown = [(peer, run) for peer, run in ranking if not run.stopped] or ranking
    peers = ", ".join(f"{peer} {show_time(run)}" for peer, run in shown)
    ours, speed_up = show_time(result.ours), result.speed_up() or ""
    return line(row.routine, row.name, ours, speed_up, peers, show_memory(result))


def summary(results: list[Result]) -> str:
    """A line for each set, and for each routine that has a good part of a mixed set."""
    parts: dict[tuple[str, str], list[tuple[SpeedUp, str]]] = defaultdict(list)
    for result in results:
        row = result.row
        if row.set != "survey" and (speed_up := result.speed_up()):
            name = row.name if row.has_file else f"{row.routine} {row.name}".strip()
            for routine in ("all", row.routine):
                parts[row.set, routine].append((speed_up, name))
    lines = [line("Set", "Routine", "Rows", "Geometric mean", "Worst"), "|---|---|--:|--:|---|"]
    for (set_name, routine), rows in parts.items():
        if routine == "all" or 3 <= len(rows) <= len(parts[set_name, "all"]) - 3:
            mean = show_mean([up for up, _ in rows])
            worst, name = min(rows)
            lines.append(line(set_name, routine, len(rows), mean, f"{worst} {name}"))
    return "\n".join(["", "### Summary", "", *lines]) if parts else ""


def survey_summary(results: list[Result]) -> str:
    """A line for each routine of the survey."""
    parts: dict[str, list[SpeedUp]] = defaultdict(list)
    for result in results:
        if result.row.set == "survey" and (up := result.speed_up()):
            is_capped = up.ratio >= GREATEST_LEAD
            parts[result.row.routine].append(
                SpeedUp(GREATEST_LEAD, up.peer, "") if is_capped else up
            )
    text = ""
    for routine, ratios in parts.items():
        ratios.sort()
        tenth, behind = ratios[(len(ratios) - 1) // 10], sum(up.ratio < 1 for up in ratios)
        text += (
            f"\n\nSurvey of {routine} against the fastest peer: geometric mean {show_mean(ratios)}"
            f" (a lead counts at most {GREATEST_LEAD}x), lowest tenth up to {tenth},"
            f" worst {ratios[0]}; behind on {behind} of {len(ratios)}."
        )
    return text
