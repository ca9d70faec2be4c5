"""A whole run on one-cell facilities: the heuristic, the bound, the search and the proof."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.model.project import Project
from qaplayout.model.run import Outcome, StepKind
from qaplayout.model.settings import PHASES, Method, Settings
from qaplayout.solver.clashes import settle_rules
from qaplayout.solver.control import Control
from qaplayout.solver.exact.bounds import cost_bound, rounded_up
from qaplayout.solver.exact.few_moves import is_countable
from qaplayout.solver.exact.proof import SMALL, Proof, prove, within_reach
from qaplayout.solver.footing import Footing
from qaplayout.solver.heuristic.starts import Heuristic
from qaplayout.solver.search import search
from qaplayout.solver.story import Change, Story
from qaplayout.solver.symmetry import nearest_image, site_mirrors

_MOST_FOR_QUICK_PROOF = 16
_QUICK_PROOF_SLICES = 48
_BLOCKS_BEFORE_SEARCH = 60
_SHARE_BEFORE_SEARCH = 0.06
_SHARE_OF_SEVERAL_STARTS = 0.5
_SHARE_OF_QUICK_PROOF = 0.2
_LONGER = 4.0


def optimise(project: Project, control: Control, keep_searching: bool) -> Outcome:
    settings = _for_more_search(project) if keep_searching else project.settings
    footing, unmet = settle_rules(project, control)
    driver = _Driver(footing, settings, control)
    if keep_searching:
        driver.search_on()
    else:
        driver.solve()
    story, translation = driver.story, footing.translation
    run = story.run() if unmet else story.run(driver.lower_bound, driver.optimal)
    alternatives = () if unmet else tuple(map(translation.layout, driver.alternatives))
    return Outcome(
        replace(run, settings=settings), tuple(story.steps), alternatives, unmet, tuple(driver.warnings)
    )


def _for_more_search(project: Project) -> Settings:
    """The seed of the last run would only go over the same ground."""
    seed = max(project.settings.seed, project.run.settings.seed if project.run else 0) + 1
    return replace(project.settings, method=Method.AUTO, seed=seed)


class _Driver:
    def __init__(self, footing: Footing, settings: Settings, control: Control) -> None:
        self.footing, self.settings, self.control = footing, settings, control
        self.translation, self.qap = footing.translation, footing.translation.qap
        self.story = Story(self.translation, control)
        self.complete = bool((self.story.assignment >= 0).all())
        self.small = self.qap.location_count < SMALL or not self.qap.facility_count
        self.lower_bound = cost_bound(self.translation, control.share(0.1))
        """On flow × distance, over the whole site."""
        self.proved = False
        """That the story's layout is the best on the Qap's locations."""
        self.alternatives: list[Ints] = []
        self.warnings: list[str] = []

    @property
    def optimal(self) -> bool:
        return (self.proved and self.translation.whole_site) or self._at_bound()

    def solve(self) -> None:
        method = self.settings.method
        if self.small and self.settings.phases is None:
            starts = [self._solve_small()]
        else:
            starts = self._run_heuristic()
            self._try_proof(starts[0], adopt=method != Method.HEURISTIC)
        if method == Method.AUTO:
            self._search(starts)
        elif method == Method.EXACT and not self.proved:
            self._solve_exactly(starts)
        self._finish()

    def search_on(self) -> None:
        self._take_footing()
        self._try_proof(self.story.assignment, adopt=True)
        self._search([], _LONGER)
        self._finish()

    def _take_footing(self) -> None:
        """Fills in or repairs the user's layout."""
        before = len(self.story.steps)
        kind, phase = (StepKind.JUMP, "rules") if self.complete else (StepKind.PLACE, "1")
        self.story.go_to(self.footing.assignment, kind, phase)
        if self.complete and len(self.story.steps) > before:
            self.story.end_stage("rules")

    def _solve_small(self) -> Ints:
        proof = prove(self.qap, self.footing.assignment, self.control.with_grace())
        kind = StepKind.RELOCATE if self.complete else StepKind.PLACE
        self._adopt(
            proof.best, kind, "exact", np.arange(self.qap.location_count) if len(proof.best) else None
        )
        self.story.end_stage("exact")
        self._note(proof)
        return proof.best

    def _run_heuristic(self) -> list[Ints]:
        """Returns its best layouts, first the one that the story has reached."""
        story, asked, valid = self.story, self.settings.phases, self.footing.assignment
        phases = [phase for phase in PHASES if phase in (asked or PHASES[self.complete :])]
        if "1" in phases:
            # The facilities that rules bind go first, on places that are known to meet them all.
            kept = self.qap.ruled if asked else self.qap.ruled | (story.assignment >= 0)
            cleared = asked and self.translation.project.layout.placed
            story.go_to(np.where(kept, valid, -1), StepKind.CLEAR if cleared else StepKind.PLACE, "1")
        else:
            self._take_footing()
        alone = self.settings.method == Method.HEURISTIC
        share, most_blocks = 1.0, None
        if not alone and self.settings.starts == 1:
            share, most_blocks = _SHARE_BEFORE_SEARCH, _BLOCKS_BEFORE_SEARCH
        elif not alone:
            share = _SHARE_OF_SEVERAL_STARTS
        heuristic = Heuristic(story, self.footing.ranking, self.settings, self._share(share), most_blocks)
        layouts = heuristic.run(phases)
        if (
            self.complete
            and "1" in phases
            and self.qap.objective(valid) < story.objective + self.qap.least_gain
        ):
            story.go_to(valid, StepKind.JUMP, story.stages[-1].phase)
            if alone:
                self.warnings.append("Building anew gave nothing better, so the layout was kept.")
            return [valid, *layouts]
        return layouts

    def _try_proof(self, start: Ints, adopt: bool) -> None:
        """Proves a small problem where that takes no time to speak of."""
        self.proved = self._at_bound()
        quick = adopt and (self.qap.facility_count <= _MOST_FOR_QUICK_PROOF or is_countable(self.qap))
        if self.proved or self.control.over or not (self.small or quick):
            return
        if self.small:
            proof = prove(self.qap, start, self.control)
        else:
            proof = prove(self.qap, start, self._share(_SHARE_OF_QUICK_PROOF), slices=_QUICK_PROOF_SLICES)
        improved = not np.array_equal(proof.best, start)
        if adopt and (improved or proof.proved):
            self._adopt(proof.best, StepKind.JUMP, "exact")
            if proof.proved or self.settings.method != Method.EXACT:
                self.story.end_stage("exact")
        if adopt or not improved:
            self._note(proof)

    def _search(self, starts: list[Ints], patience: float = 1.0) -> None:
        if self.control.over or not self.qap.facility_count:
            return
        if self.proved:
            # Nothing better exists, but planners like to choose.
            brief = replace(self.settings, iterations=40 * min(self.qap.facility_count, 30) ** 2)
            self._run_search(starts, brief, self.control, None, patience)
            return
        self.story.report("search", None, self.lower_bound)
        self._run_search(starts, self.settings, self.control, self.lower_bound, patience)
        self.story.end_stage("search")

    def _run_search(
        self,
        starts: list[Ints],
        settings: Settings,
        control: Control,
        bound: float | None,
        patience: float = 1.0,
    ) -> None:
        def on_best(assignment: Ints, objective: float) -> None:
            if objective <= self.story.objective - self.qap.least_gain:
                self._adopt(assignment, StepKind.JUMP, "search")

        starts = [self.story.assignment, *starts[1:]]
        result = search(self.qap, starts, settings, control, on_best, lower_bound=bound, patience=patience)
        on_best(result.best, self.qap.objective(result.best))
        others = (self._nearest_image(other) for other in result.alternatives)
        self.alternatives = [other for other in others if not np.array_equal(other, self.story.assignment)]

    def _solve_exactly(self, starts: list[Ints]) -> None:
        """A short search first: the better branch and bound's first layout, the more it prunes."""
        if not within_reach(self.qap):
            self.warnings.append("The problem is far too large for a proof, so the search was run instead.")
            self._search(starts)
            return
        if not self.control.over:
            iterations = self.settings.iterations or 300 * self.qap.facility_count**2
            self._run_search(
                starts, replace(self.settings, iterations=iterations), self.control.share(0.3), None
            )
            self.story.end_stage("search")

        def on_progress(fraction: float, so_far: Proof) -> None:
            if self.qap.objective(so_far.best) <= self.story.objective - self.qap.least_gain:
                self._adopt(so_far.best, StepKind.JUMP, "exact")
            self._note(so_far)
            self.story.report("exact", fraction, self.lower_bound)

        on_progress(1.0, prove(self.qap, self.story.assignment, self.control, on_progress))
        self.story.end_stage("exact")

    def _finish(self) -> None:
        if self.settings.method == Method.EXACT and self.proved and not self.optimal:
            self.warnings.append("The site has too many free cells for a proof: only some were tried.")
        if self.story.stages and self.qap.home is not None:
            self._adopt(self.story.assignment, StepKind.JUMP, self.story.stages[-1].phase)

    def _share(self, fraction: float) -> Control:
        """Of the time limit. A run with a number of iterations must not depend on the clock."""
        return self.control.share(fraction if self.settings.iterations is None else 1.0)

    def _at_bound(self) -> bool:
        bound = self.lower_bound
        return bound is not None and self.story.objective < bound + 2 * self.qap.noise + self.qap.step / 2

    def _note(self, proof: Proof) -> None:
        """Takes in what branch and bound has shown."""
        self.proved = proof.proved
        holds = self.translation.whole_site and not self.translation.penalties.any()
        if holds and np.isfinite(proof.lower_bound):
            known = -np.inf if self.lower_bound is None else self.lower_bound
            self.lower_bound = max(known, rounded_up(self.qap, proof.lower_bound))

    def _adopt(self, assignment: Ints, kind: StepKind, phase: str, block: Ints | None = None) -> None:
        image = self._nearest_image(assignment).copy()
        self.story.tell(Change(kind, phase, image, self.qap.objective(image), block))

    def _nearest_image(self, assignment: Ints) -> Ints:
        """The mirror image nearest today's layout, or else nearest the one on show."""
        reference = self.story.assignment if self.qap.home is None else self.qap.home
        return nearest_image(self.qap, self._mirrors, assignment, reference)

    @cached_property
    def _mirrors(self) -> Ints:
        return site_mirrors(self.qap)
