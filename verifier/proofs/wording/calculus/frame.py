"""What the lemmas that use calculus say alike. Their formulas come from the shown hypotheses."""

from collections.abc import Iterable, Iterator

from verifier.proofs.argument import Told
from verifier.proofs.lemmas.calculus.frame import Frame, at
from verifier.proofs.symbolic.claims import Claim
from verifier.proofs.symbolic.terms import ONE, ZERO, H, Term, m
from verifier.proofs.wording.shortest import as_sum
from verifier.proofs.wording.telling import BREAK, LOAD, ONE_TRIPLE, TRIPLES, capital, told


class Words:
    """`job` names enforcer i, and `T` its start in a solution's schedule."""

    def __init__(self, frame: Frame) -> None:
        self.frame, self.table, self.read = frame, frame.table, frame.read
        self.found, self.is_alone = frame.argument.witnesses, frame.K == ONE
        self.job, self.group = self.numbered("i"), "triple" if m == frame.G else "half"
        self.T = self.read(self.found.get("T", ZERO)) if self.is_alone else "T(i)"
        self.load = "H" if self.is_alone else "i*H"

    def numbered(self, index: str) -> str:
        name = self.frame.job.name
        return (
            name
            if self.is_alone and "count" not in self.frame.job.stated
            else (f"{name}({'1' if self.is_alone else index})")
        )

    def shown(self, name: str) -> Claim:
        return self.frame.argument.hypotheses[name][1].goal

    def has(self, record: str) -> bool:
        return any(name.startswith(f"{record}.") for name in self.frame.argument.hypotheses)

    def plus(self, text: str, term: Term) -> str:
        more = self.read(term)
        return text if more == "0" else as_sum([text, more])

    def moment(self, offset: Term) -> str:
        """T(i) plus this."""
        return self.read(self.found["T"] + offset) if self.is_alone else self.plus("T(i)", offset)

    def limit(self, term: Term, whose: str = "its") -> str:
        """The moment by which a job has to end, with what it is."""
        if self.frame.counts_due == ZERO:
            return f"y = {self.read(term)}"
        if self.read.is_zero(self.table.y):
            return f"{whose} due date {self.read(term)}"
        return f"{self.read(term)}, which is {whose} due date plus y"

    def ends(self, name: str, whose: str = "its") -> str:
        """An end that was shown to be in time, and by how much."""
        end, limit = self.shown(name).terms
        if self.read.is_zero(limit - end):
            return f"exactly at {self.limit(limit, whose)}"
        return (
            f"at {self.read(end)}, with {self._gap(limit - end)} to spare before "
            f"{self.limit(limit, whose)}"
        )

    def _gap(self, term: Term) -> str:
        """One that was shown not to be negative."""
        text = self.read(term)
        return f"{text} >= 0" if "-" in text else text

    def told(self, backward: Iterable[str]) -> Told:
        """For an objective that is a maximum."""
        frame = self.frame
        cut = f"So the load in front of {self.job} is exactly {self.load}"
        if m == frame.G:
            ending = [
                f"{cut} for each i < m, and these jobs cut the items into m groups of load H."
            ]
        else:
            ending = [f"So the load in front of {self.numbered('1')} is exactly H."]
        said = [*backward, *ending]
        first_use = next(k for k, sentence in enumerate(said) if " load " in sentence)
        if not said[first_use].startswith("Let V be the load"):
            said.insert(first_use, LOAD)
        return told(
            self.table,
            first=self.waiting(),
            forward=self._forward(),
            backward=[ONE_TRIPLE, *said, TRIPLES] if m == frame.G else said,
            solution=self.solution,
        )

    @property
    def none_later(self) -> str:
        if self.frame.counts_due == ZERO:
            return ""
        return f", as no due date{'' if self.read.is_zero(self.table.y) else ' plus y'} is later"

    @property
    def never_idle(self) -> str:
        rule = "none waits" if self.has("no_gain") else "the model lets none wait"
        return f"All jobs are released together and {rule}, so the machine is never idle."

    @property
    def solution(self) -> str:
        groups = "m triples" if m == self.frame.G else "two halves"
        return f"the items split into {groups} of sum H"

    def waiting(self) -> Iterator[str]:
        if self.has("no_gain"):
            least = self.shown("no_gain.time_falls_slowly").terms[1]
            slope = "1" if self.table.law_sign > 0 else f"{self.read(least)} >= 0"
            yield (
                f"As a function of its start, the end of {self.job} has a slope of at least "
                f"{slope}. So no job ends sooner by waiting, and we may take it that each starts "
                "as soon as it can."
            )
            yield BREAK

    def _takes(self) -> str:
        frame, read, T = self.frame, self.read, self.found["T"]
        if read.is_zero(frame.b):
            return f"it takes {read(frame.a)}"
        exponent = read(frame.b * (T - frame.r))
        return f"the exponent in its time is {exponent}, so it takes {read(frame.p(T))}"

    def _released(self) -> str:
        frame, read = self.frame, self.read
        release, start = self.shown("solution_in_time.released_by_then").terms
        if read.is_zero(release - frame.t0):
            return ""
        if read.is_zero(start - release):
            return ", which is its release time"
        return f", which is {self._gap(start - release)} after its release time"

    def _forward(self) -> Iterator[str]:
        frame, read, T, group = self.frame, self.read, self.found["T"], self.group
        origin = "" if read.is_zero(frame.t0) else f"From time {read(frame.t0)}, "
        step, in_time = read(frame.s * H), self.ends("solution_in_time.enforcers_end_in_time")
        last = self.ends("solution_in_time.items_end_in_time", "the items'")
        if self.is_alone:
            yield capital(f"{origin}run one half, then {self.job}, then the other half.")
            yield f"Each half takes {step}, so {self.job} starts at {self.T}{self._released()}."
            yield f"There {self._takes()}, and it ends {in_time}. The other half ends {last}."
            return
        closing = self.numbered(read(frame.G)) if frame.K == frame.G else f"{group} {read(frame.G)}"
        yield capital(
            f"{origin}run {group} 1, then {self.numbered('1')}, then {group} 2, and so on up to "
            f"{closing}."
        )
        yield f"Let T(i) = {read(T)}."
        yield f"Each {group} takes {step}, so the first ends at {read(at(T, ONE))} = T(1)."
        yield f"If {group} i ends at T(i), then {self.job} starts at T(i){self._released()}."
        yield f"There {self._takes()}, and it ends {in_time}."
        later = self.plus(self.plus("T(i)", frame.p(T)), frame.s * H)
        yield f"The next {group}, if any, then ends at {later} = T(i + 1)."
        yield f"By induction this holds for each i, and the last {group} ends {last}."
