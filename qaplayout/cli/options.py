"""The options of the commands, in groups. Each field has the name of the API argument that it fills."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

_problem = partial(typer.Option, rich_help_panel="The problem", show_default=False)
_reading = partial(typer.Option, rich_help_panel="Reading tables", show_default=False)
_money = partial(typer.Option, rich_help_panel="Hours and money", show_default=False)
_solver = partial(typer.Option, rich_help_panel="The solver", show_default=False)
_output = partial(typer.Option, rich_help_panel="The output", show_default=False)


@dataclass(frozen=True)
class Input:
    path: Annotated[
        Path,
        typer.Argument(metavar="INPUT", help="A project, a workbook, a flow table or a QAPLIB .dat file."),
    ]
    grid: Annotated[str | None, _problem(metavar="ROWSxCOLUMNS", help="The site as a plain grid.")] = None
    plan: Annotated[Path | None, _problem(metavar="FILE", help="The site as a plan of cells.")] = None
    distances: Annotated[Path | None, _problem(metavar="FILE", help="The site as distances or points.")] = (
        None
    )
    cell_size: Annotated[float | None, _problem(metavar="M", help="A cell's side. Default 1.")] = None
    metric: Annotated[str | None, _problem(metavar="NAME", help="rectilinear, euclidean or aisle.")] = None
    floor_distance: Annotated[
        float | None, _problem(metavar="M", help="What a floor up or down counts as. Default 10.")
    ] = None
    unit: Annotated[str | None, _problem(metavar="m|ft", help="The unit of all lengths. Default m.")] = None
    facilities: Annotated[Path | None, _problem(metavar="FILE", help="Areas, move costs and groups.")] = None
    rules: Annotated[Path | None, _problem(metavar="FILE", help="Pin, zone, apart and near rules.")] = None
    between: Annotated[
        bool | None, _problem("--between", metavar="", help="Count each pair once, not twice.")
    ] = None
    layout: Annotated[
        Path | None, _problem(metavar="FILE", help="Today's layout: the baseline and the start.")
    ] = None
    sheet: Annotated[str | None, _reading(metavar="NAME", help="The sheet that holds the flows.")] = None
    decimal: Annotated[str | None, _reading(metavar="MARK", help="The decimal mark, . or ,")] = None
    encoding: Annotated[str | None, _reading(metavar="NAME", help="The code page, such as cp1251.")] = None
    speed: Annotated[float | None, _money(metavar="M", help="The distance covered in a minute.")] = None
    rate: Annotated[float | None, _money(metavar="MONEY", help="What an hour of travel costs.")] = None
    currency: Annotated[str | None, _money(metavar="SIGN", help="Written with sums of money.")] = None
    period: Annotated[
        str | None, _money(metavar="WORD", help="The time the flows are counted over. Default year.")
    ] = None
    horizon: Annotated[
        float | None, _money(metavar="N", help="The periods in which a move must pay. Default 1.")
    ] = None
    title: Annotated[str | None, _output(metavar="TEXT", help="The title of the reports.")] = None


@dataclass(frozen=True)
class Solver:
    method: Annotated[str | None, _solver(metavar="NAME", help="auto (default), heuristic or exact.")] = None
    m1: Annotated[str | None, _solver(metavar="8|9|10|8-10", help="Phase I's block size. Default 8.")] = None
    m2: Annotated[int | None, _solver(metavar="8|9|10", help="Phase II's block size. Default 10.")] = None
    phases: Annotated[str | None, _solver(metavar="1,2a,2b,3", help="Any of the heuristic's phases.")] = None
    starts: Annotated[int | None, _solver(metavar="N", help="Starts of the heuristic. Default 1.")] = None
    improve_all: Annotated[
        bool | None,
        _solver("--improve-all/--improve-best", metavar="", help="Improve every start, or just the best."),
    ] = None
    location_stride: Annotated[int | None, _solver(metavar="N", help="Phase II(a)'s step. Default 2.")] = None
    facility_stride: Annotated[int | None, _solver(metavar="N", help="Phase II(b)'s step. Default 4.")] = None
    blocks: Annotated[
        list[str] | None,
        _solver("--block", metavar="CELLS", help="Just re-solve this block: 1,2,7,8 or A1:B5. Repeatable."),
    ] = None
    max_moves: Annotated[int | None, _solver(metavar="K", help="Move at most K facilities.")] = None
    move_curve: Annotated[
        bool, _solver("--move-curve", metavar="", help="Also find what 1, 2, 3... moves would save.")
    ] = False
    time_limit: Annotated[float | None, _solver(metavar="S", help="Stop after S seconds.")] = None
    iterations: Annotated[int | None, _solver(metavar="N", help="A budget for a repeatable search.")] = None
    seed: Annotated[int | None, _solver(metavar="N", help="The random seed. Default 0.")] = None
    threads: Annotated[int | None, _solver(metavar="N", help="The cores to use. Default all.")] = None


@dataclass(frozen=True)
class Output:
    files: Annotated[
        list[Path] | None,
        _output(
            "-o", "--output", metavar="FILE", help=".qapl .pdf .xlsx .svg .png .dxf .csv .sln. Repeatable."
        ),
    ] = None
    json: Annotated[bool, _output("--json", metavar="", help="Print one JSON object, and nothing else.")] = (
        False
    )
    paper: Annotated[str, _output(metavar="A4|Letter", help="The size of the pages. Default A4.")] = "A4"


def spread(command: Callable[..., int]) -> Callable[..., None]:
    """Shows typer, which wants one parameter for each option, a command whose parameters are groups."""
    groups = [parameter.annotation for parameter in inspect.signature(command).parameters.values()]
    fields = [inspect.signature(group).parameters for group in groups]

    def flat(**values: Any) -> None:
        filled = (
            group(**{name: values[name] for name in names})
            for group, names in zip(groups, fields, strict=True)
        )
        raise typer.Exit(command(*filled))

    parameters = [parameter for names in fields for parameter in names.values()]
    flat.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    flat.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    flat.__name__, flat.__doc__ = command.__name__, command.__doc__
    return flat
