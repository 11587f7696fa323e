"""Sets a solution out as blocks: givens, assumptions, steps, answers, verdicts."""

from collections.abc import Iterator, Sequence
from itertools import count

from derive.document.blocks import Block, Blocks, Boxed, Display, Numbered, Paragraph, Table
from derive.document.text import Strong, Text, capital, joined
from derive.working.solution import Solution, WorkedStep


def solution_blocks(
    solution: Solution, marks: Sequence[float] = (), figures: Blocks = (), first_step: int = 1
) -> Blocks:
    blocks: list[Block] = []
    if solution.givens:
        blocks.append(Table(tuple(((capital(label),), (value,)) for label, value in solution.givens)))
    if solution.premises:
        blocks.append(Paragraph(solution.premises))
    if solution.recalled:
        blocks.append(Paragraph(("From above, ", *joined([(each,) for each in solution.recalled]), ".")))
    blocks += figures
    blocks += step_blocks(solution.steps, marks, first_step)
    for answer in solution.answers.values():
        blocks.append(
            Boxed((f"{capital(answer.label)}: ", answer.printed, *((" ≈ ", answer.rounded) if answer.rounded else ())))
        )
    blocks += [Boxed((f"{capital(each.label)}: {each.answer}",)) for each in solution.verdicts]
    for answers in solution.alternatives:
        others: Text = joined([(answer.printed,) for answer in answers.values()])
        blocks.append(Paragraph((Strong("Another possible machine"), ", though a less usual one, has ", *others, ".")))
    in_steps = [block for step in solution.steps for block in step.body]
    return (*blocks, *(each for each in map(Paragraph, solution.findings) if each not in in_steps), *solution.tables)


def step_blocks(steps: Sequence[WorkedStep], marks: Sequence[float] = (), first_step: int = 1) -> Iterator[Block]:
    numbers = count(first_step)
    for index, step in enumerate(steps):
        share = marks[index] if marks else 0
        yield from step.before
        if step.lead:
            yield Paragraph(step.lead)
        match step.body:
            case (Display(line),) if step.record.is_copy and not (share or step.record.is_answer):
                yield Paragraph((*step.title, ": ", line, "."))
            case _:
                yield Numbered(next(numbers), step.title, step.body, share)
        yield from step.after
