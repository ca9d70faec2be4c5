"""Phase III by hand: re-solves the blocks that the user chose, and suggests one."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.model.errors import InputError
from qaplayout.model.layout import Cells
from qaplayout.model.project import Project
from qaplayout.model.run import Outcome, StepKind
from qaplayout.solver.arrangement import tables_of
from qaplayout.solver.clashes import settle_rules
from qaplayout.solver.control import Control
from qaplayout.solver.exact.bounds import cost_bound
from qaplayout.solver.exact.proof import Proof, prove
from qaplayout.solver.footing import Footing, find_footing
from qaplayout.solver.heuristic.attempt import Attempt, Event
from qaplayout.solver.heuristic.blocks import all_blocks
from qaplayout.solver.kernels.branch import Subproblem
from qaplayout.solver.qap import Qap, Spacing
from qaplayout.solver.search import search
from qaplayout.solver.story import Change, Story
from qaplayout.solver.translation import translate

_LARGEST_INSTANT = 12
_MOST_CELLS = 1_500
_BLOCKS_TO_COMPARE = 200
_MOST_ITERATIONS = 300_000


def resolve(project: Project, blocks: Sequence[Cells], control: Control) -> Outcome:
    if not project.layout.placed:
        raise InputError("Re-solving a block needs a layout to start from, and nothing is placed.")
    cells = set(chain.from_iterable(blocks))
    # Of a huge selection, the candidate locations have to do.
    within_limit = len(cells) <= _MOST_CELLS
    footing, unmet = settle_rules(project, control, cells if within_limit else ())
    translation, story = footing.translation, Story(footing.translation, control)
    story.go_to(_start(footing), StepKind.JUMP, "rules")
    warnings: tuple[str, ...] = ()
    if story.steps:
        story.end_stage("rules")
        warnings = ("The layout broke a rule or did not fit the site, so it was set right first.",)

    def tell(event: Event) -> None:
        if isinstance(event, Change):
            story.tell(event)

    attempt = _attempt(footing, control)
    attempt.on_event = tell
    proved, optimal = within_limit or translation.whole_site, False
    for index, block in enumerate(map(translation.block, blocks)):
        story.report("3", index / len(blocks))
        solved = not control.over and _resolve_block(attempt, block, story, range(index, len(blocks)))
        proved, optimal = proved and solved, optimal or (solved and len(block) == len(translation.usable))
        attempt.exchange(within=footing.ranking.locations)
    story.end_stage("3")
    judged = not unmet and bool((story.assignment >= 0).all())
    run = story.run(cost_bound(translation, control.share(1.0, 0.1)) if judged else None, optimal and judged)
    return Outcome(replace(run, settings=project.settings), tuple(story.steps), (), unmet, warnings, proved)


def suggest(project: Project, control: Control) -> Cells | None:
    """The block that saves most among the first few hundred, or else the first one after them that saves."""
    footing = find_footing(translate(project), control)
    if not footing.feasible:
        return None
    attempt = _attempt(footing, control)
    arrangement, story = attempt.arrangement, Story(footing.translation, control)
    blocks, best, most_saved = all_blocks(attempt.qap, attempt.over), None, 0.0
    for index, block in enumerate(blocks):
        if control.over or (best is not None and index >= _BLOCKS_TO_COMPARE):
            break
        story.report("3", index / len(blocks))
        locations = block.locations(attempt.assignment)
        locations = locations[locations >= 0]
        facilities = arrangement.facilities_on(locations)
        if (places := arrangement.best_places(facilities, locations, attempt.over)) is not None:
            changed = attempt.assignment.copy()
            changed[facilities] = places
            if (saved := attempt.objective - attempt.qap.objective(changed)) > most_saved:
                best, most_saved = locations, saved
    return None if best is None else footing.translation.cells(best)


def _start(footing: Footing) -> Ints:
    """The user's layout, set right. What is off the plan stays off."""
    translation = footing.translation
    layout = translation.project.layout
    given = translation.assignment(layout)
    on_plan = np.array([bool(layout.cells[facility]) for facility in translation.facilities], dtype=bool)
    sound = (given[on_plan] >= 0).all() and translation.qap.keeps_rules(given)
    return given if sound else np.where(on_plan, footing.assignment, -1)


def _attempt(footing: Footing, control: Control) -> Attempt:
    qap, start = footing.translation.qap, _start(footing)
    return Attempt(qap, tables_of(qap), footing.ranking, control, start, qap.objective(start), phase="3")


def _resolve_block(attempt: Attempt, block: Ints, story: Story, turns: range) -> bool:
    """Places the block's facilities, and says whether that is proved best. `turns` starts at its own."""
    arrangement, settings = attempt.arrangement, story.translation.project.settings
    control = attempt.control.share(1 / len(turns))
    facilities = arrangement.facilities_on(block)
    if not len(facilities) or attempt.over():
        return not len(facilities)
    qap = _as_qap(arrangement.subproblem(facilities, block)[0], attempt.qap, block)
    best = np.searchsorted(block, attempt.assignment[facilities])

    def take(found: Ints) -> None:
        nonlocal best
        if qap.objective(found) <= qap.objective(best) - attempt.qap.least_gain:
            best = found
            attempt.place(facilities, block[found], block)

    def on_progress(fraction: float, so_far: Proof) -> None:
        if len(block) > _LARGEST_INSTANT:
            take(so_far.best)
        story.report("3", (turns.start + fraction) / turns.stop)

    if len(block) > _LARGEST_INSTANT:
        # The search goes first, so that the user sees a good layout long before the proof ends.
        brief = replace(settings, iterations=min(200 * len(facilities) ** 2, _MOST_ITERATIONS))
        take(search(qap, [best], brief, control.share(0.5).muted(), lambda *_: None).best)
    proof = prove(qap, best, control, on_progress)
    take(proof.best)
    return proof.proved


def _as_qap(problem: Subproblem, whole: Qap, block: Ints) -> Qap:
    allowed = np.isfinite(problem.linear)
    rules = zip(problem.pairs.tolist(), problem.limits.tolist(), strict=True)
    return Qap(
        problem.flow,
        problem.distance,
        np.where(allowed, problem.linear, 0.0),
        allowed=None if allowed.all() else allowed,
        spacings=tuple(Spacing(*pair, *limits) for pair, limits in rules),
        home=problem.home,
        max_moves=None if whole.max_moves is None else problem.spare_moves,
        positions=None if whole.positions is None else whole.positions[block],
    )
