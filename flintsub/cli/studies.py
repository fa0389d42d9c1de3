"""The commands that draw pictures and run families."""

import logging
import os
import sys
from collections import Counter
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from flintsub.cli import display
from flintsub.cli import options as o
from flintsub.errors import InputError, printable
from flintsub.families.member import is_results_file, read_family
from flintsub.families.run import DEFAULT_TIMEOUT, FamilyRun, require_workers
from flintsub.families.summary import save_summary, verdict
from flintsub.formats import files
from flintsub.formats.conventions import Conventions
from flintsub.formats.data import parse_data
from flintsub.plotting import canvas, curves, functions
from flintsub.plotting.families import plot_family


@o.shared_options
def plot(
    mask: Annotated[
        str, typer.Argument(metavar="MASK", help="A mask, or the results of a family.")
    ],
    out: Annotated[Path, typer.Option("--out", metavar="FILE", help="A .png, .svg or .pdf file.")],
    conventions: Conventions,
    data: o.Data = None,
    boundary: o.Boundary = "open",
    derivatives: Annotated[
        int | None,
        typer.Option("--derivatives", metavar="K", min=0, help="Also draw K derivatives."),
    ] = None,
    rounds: Annotated[
        int, typer.Option("--rounds", metavar="N", help="Show it after N rounds too, side by side.")
    ] = 0,
    compact: o.Compact = False,
) -> None:
    """Draw limit functions, a curve, or a family's results."""
    canvas.picture_format(out)
    files.require_writable(out)
    canvas.require_matplotlib()
    import matplotlib

    matplotlib.use("agg")
    logging.getLogger("fontTools").setLevel(logging.ERROR)  # it frets about the fonts' own dates
    if os.path.isfile(mask) and is_results_file(mask):
        if data or rounds or derivatives:
            raise InputError("--data, --rounds and --derivatives apply to a mask, not to results")
        figure = plot_family(mask).figure
    else:
        with o.MaskInput(mask, conventions).hinted() as given:
            if data is not None:
                points = parse_data(given, o.read_argument(data)).points
                axes = curves.plot_curves(
                    given, points, rounds, compact, derivatives or 0, boundary
                )
            elif rounds:
                axes = functions.plot_smoothing(
                    given, rounds, derivatives=derivatives, compact=compact
                )
            else:
                axes = functions.plot_limit(given, derivatives=derivatives)
        figure = axes.flat[0].figure
    canvas.save_figure(figure, out)
    print(f"Wrote {printable(str(out))}")


@o.shared_options
def family(
    source: Annotated[
        str,
        typer.Argument(
            metavar="FAMILY",
            help="A catalog name, a mask with parameters, or a folder or .jsonl file of masks.",
        ),
    ],
    out: Annotated[
        Path,
        typer.Option("--out", metavar="FILE", help="The results; an unfinished file is resumed."),
    ],
    conventions: Conventions,
    param: Annotated[
        list[str] | None,
        typer.Option(
            "--param", metavar="NAME=VALUES", help="A list a,b,c or a range start:stop:count."
        ),
    ] = None,
    rounds: o.Rounds = 1,
    compact: o.Compact = False,
    analyze: Annotated[
        bool, typer.Option("--analyze", help="Prove each member's regularity, before smoothing.")
    ] = False,
    tolerance: o.Tolerance = "1e-6",
    timeout: Annotated[
        float, typer.Option("--timeout", metavar="SECONDS", help="The time limit per member.")
    ] = DEFAULT_TIMEOUT,
    jobs: Annotated[
        int | None,
        typer.Option("--jobs", metavar="N", help="Worker processes; one per core if not given."),
    ] = None,
    scheduler: Annotated[
        str | None,
        typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler."),
    ] = None,
    csv: Annotated[
        Path | None,
        typer.Option("--csv", metavar="FILE", help="Also write a summary for spreadsheets."),
    ] = None,
    as_json: o.Json = False,
) -> None:
    """Smooth and analyse every member of a family."""
    require_workers(jobs, scheduler)
    if csv is not None:
        files.require_writable(csv)
        if csv.resolve() == out.resolve():
            raise InputError("--csv and --out must be different files")
    run = FamilyRun(
        o.read_argument(source, notation=True) if source == "-" else source,
        o.assignments("--param", param),
        conventions,
        rounds=rounds,
        compact=compact,
        analyze=analyze,
        tolerance=tolerance,
        timeout=timeout,
        outputs=[out, *filter(None, [csv])],
    )
    counts = Counter[str]()
    try:
        with (
            display.progress(run.job.size) as tick,
            closing(run.members(out, jobs, scheduler)) as members,
        ):
            for member in members:
                counts[verdict(member) if analyze else member.status] += 1
                tick("members")
    except KeyboardInterrupt:
        print("flintsub: interrupted; the same command resumes", file=sys.stderr)
        raise typer.Exit(130) from None
    if csv is not None:
        save_summary(read_family(out), csv)
    if as_json:
        display.print_json(
            {
                "members": run.job.size,
                "resumed": run.resumed,
                "counts": dict(sorted(counts.items())),
            }
        )
        return
    earlier = f", {run.resumed} of them from an earlier run" * bool(run.resumed)
    print(f"{run.job.size} member{'s' * (run.job.size > 1)} in {printable(str(out))}{earlier}")
    print(display.table([("", name, count) for name, count in sorted(counts.items())]))
