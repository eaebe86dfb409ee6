"""Files and the command line."""

import argparse
import json
import sys
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from checker.claims import check_claims
from checker.reading import Rejected, require
from checker.wording import claim_lines

MAX_BYTES = 20_000_000


FIELDS = """reduction built_in source_problem given items target source objective law base jobs
    definition threshold scheduling optimum values goal totals assume let machines open waiting
    infeasible named_problem problems wider general_source"""


class Outcome(NamedTuple):
    """`claims` is what was checked, and is empty unless the certificate is valid."""

    status: int
    reason: str
    claims: dict[str, Any]

    def as_json(self) -> dict[str, Any]:
        error = {"error": self.reason} if self.status == 2 else {}
        claims = {field: self.claims.get(field) for field in FIELDS.split()}
        claims["claim"] = "\n".join(claim_lines(self.claims)) if self.status == 0 else None
        return {"valid": self.status == 0, "reason": self.reason, **claims, **error}

    def as_text(self) -> str:
        if self.status:
            return f"{'INVALID' if self.status == 1 else 'NOT CHECKED'}: {self.reason}."
        return "\n  ".join(["VALID. This was checked:", *claim_lines(self.claims)])


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "a key is repeated", 2)
    return dict(pairs)


def short_integer(text: str) -> int:
    require(len(text) <= 4_000, "an integer has more than 4,000 digits", 2)
    return int(text)


def check_bytes(data: bytes) -> Outcome:
    try:
        require(len(data) <= MAX_BYTES, f"the file has more than {MAX_BYTES:,} bytes", 2)
        try:
            certificate = json.loads(data, object_pairs_hook=unique_keys, parse_int=short_integer)
        except (ValueError, RecursionError):
            raise Rejected("the file is empty, cut short, or not JSON", 2) from None
        return Outcome(0, "every step holds", check_claims(certificate))
    except Rejected as rejection:
        return Outcome(rejection.status, str(rejection), {})
    except (ArithmeticError, SyntaxError):
        return Outcome(1, "a formula is malformed, or its value is undefined or vast", {})
    except (RecursionError, MemoryError):
        return Outcome(3, "a formula or a derivation is nested too deeply", {})


def check_file(path: str) -> Outcome:
    try:
        if path == "-":
            return check_bytes(sys.stdin.buffer.read(MAX_BYTES + 1))
        with open(path, "rb") as file:
            return check_bytes(file.read(MAX_BYTES + 1))
    except OSError as error:
        return Outcome(2, f"the file cannot be read ({error.strerror})", {})


def report(paths: Sequence[str], as_json: bool, write: Callable[[str], object]) -> int:
    statuses = [0]
    for path in paths:
        outcome = check_file(path)
        name = path if path.isprintable() else ascii(path)
        write(
            json.dumps({"input": path, **outcome.as_json()})
            if as_json
            else f"{name}: {outcome.as_text()}"
        )
        statuses.append(outcome.status)
    return max(statuses, key=(0, 3, 1, 2).index)


def main(words: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(description="Check certificates of reduction-verifier.")
    parser.add_argument("files", metavar="FILE", nargs="+")
    parser.add_argument("--json", action="store_true", help="write one JSON line for each file")
    arguments = parser.parse_intermixed_args(words)
    try:
        return report(arguments.files, arguments.json, print)
    except Exception as error:
        print(f"Internal error, which is no verdict: {error!a}", file=sys.stderr)
        return 70


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
