"""Where the figures of one question stand: on the paper, in the solution, or left for the student to draw."""

import re
from collections.abc import Sequence
from dataclasses import replace

from derive.document.blocks import Blocks, Figure, Paragraph
from derive.document.text import Text, capital, listed
from derive.figures import question_figures, scene_of, solution_figures
from derive.generator.variants.variant import Variant
from derive.working import Solution
from derive.working.records import StepKind, StepRecord
from derive.working.solution import WorkedStep


class Illustrations:
    def __init__(self, variant: Variant, solutions: Sequence[Solution], setting: str) -> None:
        self.variant, self.problem, self.setting = variant, variant.posing.problem, setting
        self.is_for_the_student = self.problem.table.figure == "draw"
        self.scenes = [scene_of(*pair) for pair in zip(variant.outcomes, solutions, strict=True)]
        is_drawn = setting != "none" or self.is_for_the_student
        self.of_parts = [solution_figures(scene) if is_drawn else () for scene in self.scenes]
        self._fullest: dict[Text, Figure] = {}
        for figure in (each for group in self.of_parts for each in group):
            rivals = self._fullest.get(figure.caption, figure), figure
            self._fullest[figure.caption] = max(rivals, key=lambda each: len(each.drawing.shapes))

    def in_solution(self, part: int) -> tuple[Figure, ...]:
        """A figure that several parts would draw stands once: where it first has all that it will have."""
        fullest = (each for each in self.of_parts[part] if each is self._fullest[each.caption])
        return tuple(each for each in fullest if not any(_is_within(each, other) for other in self._fullest.values()))

    def on_paper(self) -> Blocks:
        is_wanted = self.setting == "both" and self.problem.table.figure is True and not self.problem.asks_for_a_drawing
        if any(text.pictures for text in self.problem.texts) and "figure" not in self.problem.table.model_fields_set:
            return ()  # A sketch might contradict the author's own picture.
        if not is_wanted or self.variant.curves or all(task.part.is_choice for task in self.variant.posing.tasks):
            return ()
        return question_figures(self.scenes[0])[:1]

    def _to_draw(self, part: int) -> str:
        is_asked = self.is_for_the_student and not self.variant.posing.tasks[part].part.is_choice
        titles = [each.drawing.title.partition(",")[0] for each in self.in_solution(part) if is_asked]
        return listed(re.sub("^(?:an? |the )?", "the ", each[0].lower() + each[1:], count=1) for each in titles)

    def request(self, part: int) -> Blocks:
        is_said = self.problem.asks_for_a_drawing or self.problem.is_verbatim
        return (Paragraph((f"Sketch and label {what}.",)),) if (what := self._to_draw(part)) and not is_said else ()

    def with_sketch(self, solution: Solution, part: int) -> Solution:
        """With a first step that carries the marks for drawing."""
        if not (what := self._to_draw(part)):
            return solution
        body = (Paragraph((f"{capital(what)}, as above, with the right shape and labels.",)),)
        step = WorkedStep(StepRecord(StepKind.SKETCH, (), (), ("sketch",)), ("Sketch",), body)
        return replace(solution, steps=(step, *solution.steps))


def _is_within(figure: Figure, other: Figure) -> bool:
    """As one vane is within the figure of a wheel of them."""
    own, others = (each.drawing.description.partition(" Values: ")[0] for each in (figure, other))
    return others.startswith(f"{own} ")
