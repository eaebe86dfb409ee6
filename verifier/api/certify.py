"""Turn a result into a certificate."""

from reductions import Construction, Reduction, UndecidedError
from reductions.general.reduction import GeneralReduction
from reductions.support import effort
from verifier.certificates import document, general
from verifier.certificates.failures import TooLarge, Uncovered
from verifier.results import Answer, SchedulingSide, Solution, SolveStatus, Verdict, Verification


def certify(
    result: Verification | Solution, *, digits: int = 30, time_limit: float | None = None
) -> str:
    """The text of a certificate that the checker has accepted. The same result gives the same text.

    An optimum is certified to `digits` digits. Raises UndecidedError if the result has no answer,
    or if its certificate would be too large.
    """
    with effort.time_limit(time_limit), effort.announced("Deriving the certificate"):
        if isinstance(result, Solution):
            return _for_solution(result, digits)
        if result.verdict is Verdict.UNDECIDED:
            raise UndecidedError("not both answers are known")
        reduction: object = result.reduction
        if isinstance(reduction, GeneralReduction):
            return general.for_general(result)
        if not isinstance(reduction, Reduction | Construction):
            raise UndecidedError("a certificate is for one reduction, so certify each link alone")
        return document.for_verification(result)


def _for_solution(result: Solution, digits: int) -> str:
    answer = result.answer or Answer.UNKNOWN
    side = SchedulingSide(problem=result.problem, answer=answer, schedule=result.schedule)
    if result.status in (SolveStatus.OPTIMAL, SolveStatus.INFEASIBLE):
        try:
            return document.for_problem(side, digits, is_infeasible=result.schedule is None)
        except (TooLarge, Uncovered):
            if answer is Answer.UNKNOWN:
                raise
    if answer is Answer.UNKNOWN:
        raise UndecidedError("neither the optimum nor an answer is known")
    return document.for_problem(side, None)
