"""`qaplayout solve` and `qaplayout evaluate`."""

import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from qaplayout import __version__, api
from qaplayout.api.arguments import given
from qaplayout.cli import BAD_INPUT, FAULT, RULES_BROKEN
from qaplayout.cli.display import library_advice, missing_libraries
from qaplayout.cli.options import Input, Output, Solver, spread
from qaplayout.cli.progress import progress_line, stop_on_interrupt
from qaplayout.cli.terminal import prepare_streams, print_result, tell
from qaplayout.model.errors import InputError
from qaplayout.reports.export import check_target, export, paper_name, uses_qt

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def run_command(arguments: list[str]) -> int:
    prepare_streams()
    try:
        app(arguments, prog_name="qaplayout")
    except InputError as error:
        tell(f"Error: {error}")
        return BAD_INPUT
    except SystemExit as end:
        return int(end.code or 0)
    except Exception as error:
        return _fault("The command failed", error)
    return 0


def _fault(failure: str, error: Exception) -> int:
    """Tells of an error that the input does not explain. Python's development mode gets the traceback."""
    if sys.flags.dev_mode:
        raise error
    if isinstance(error, MemoryError):
        tell(f"Error: {failure}, because there is not enough memory.")
    else:
        tell(f"Error: {failure}, through a fault in qaplayout ({type(error).__name__}: {error}).")
    return FAULT


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"qaplayout {__version__}")
        raise typer.Exit


@app.callback()
def _program(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Plans the layout of a plant or a hospital. `qaplayout` alone, or with just a FILE, opens the window.

    Exit status: 0 done, 2 bad input or usage, 3 the rules could not be met.
    """


@app.command()
@spread
def solve(source: Input, solver: Solver, output: Output) -> int:
    """Find a layout. Ctrl-C prints the best one so far."""
    with stop_on_interrupt() as stop:
        project, warnings = _read(source, output)
        with progress_line(stop) as on_progress:
            result = api.solve(project, **given(**vars(solver)), on_progress=on_progress, stop=stop)
        return _report(result, warnings, output)


@app.command()
@spread
def evaluate(source: Input, output: Output) -> int:
    """Cost, check and export the layout that is given."""
    project, warnings = _read(source, output)
    return _report(api.evaluate(project), warnings, output)


def _read(source: Input, output: Output) -> tuple[api.Project, list[str]]:
    """Also refuses every output that would fail, before any time goes into solving."""
    warnings: list[str] = []
    project = api.read(**vars(source), on_warning=warnings.append)
    paper_name(output.paper)
    for path in output.files or ():
        check_target(path, project.problem)
        _protect_inputs(path, source)
        if uses_qt(path) and (advice := library_advice(missing_libraries(window=False))):
            raise InputError(f"{path} cannot be drawn. {advice}")
    return project, warnings


def _protect_inputs(target: Path, source: Input) -> None:
    """A project may be saved over itself and a layout over the last one, but no table that a user made."""
    if target.exists() and target.suffix.lower() != ".qapl":
        for table in filter(
            None, (source.path, source.plan, source.distances, source.facilities, source.rules)
        ):
            if target.samefile(table):
                raise InputError(f"{target} is an input, and would be overwritten. Choose another name.")


def _report(result: api.Result, warnings: list[str], output: Output) -> int:
    """Prints first and tries every file, so that one that fails loses nothing else."""
    result = replace(result, warnings=(*warnings, *result.warnings))
    steps = {"The result": partial(print_result, result, output.json)} | {
        str(path): partial(_export, result, path, output.paper) for path in output.files or ()
    }
    status = RULES_BROKEN if result.violations else 0
    for name, step in steps.items():
        try:
            step()
        except InputError as error:
            tell(f"Error: {error}")
            status = BAD_INPUT
        except Exception as error:
            status = _fault(f"{name} was not written", error)
    return status


def _export(result: api.Result, path: Path, paper: str) -> None:
    for warning in export(result.project, path, paper=paper):
        tell(f"Note: {warning}")
