"""Counts the verdicts, and prints how to repeat each one that is not an agreement."""

from collections import Counter

from library import Status

NO_CLAIM = (Status.ZS_UNPROVEN, Status.ZS_ERR_UNDECIDED, Status.ZS_ERR_LIMIT)


class NoOracle(Exception):
    """The outsiders cannot answer this question."""


class Tally:
    def __init__(self) -> None:
        self.command = ""
        self.disagreements = 0
        self.counts: Counter[tuple[str, str, str]] = Counter()

    def judge(self, call: str, given: object, status: Status, expected: Status, fault: str | None) -> None:
        """`fault` is what is wrong with the result, which only matters under the expected status."""
        if status == expected and fault is None:
            verdict = "agreed"
        elif status != expected and status in NO_CLAIM:
            verdict = "no answer"
            print(f"NO ANSWER {self.command}  # {call}: {status.name}", flush=True)
        else:
            verdict = "DISAGREED"
            self.disagreements += 1
            fault = fault if status == expected else f"{status.name}, not {expected.name}"
            print(f"DISAGREED {self.command}  # {call}: {fault}; given {given}", flush=True)
        self.counts[call, status.name, verdict] += 1

    def skip(self, call: str, reason: NoOracle) -> None:
        self.counts[call, "", f"no oracle for {reason}"] += 1

    def __str__(self) -> str:
        rows = sorted(self.counts.items())
        return "\n".join(f"  {call:24}{status:24}{count:>10,} {verdict}" for (call, status, verdict), count in rows)
