"""A claim in words. No verdict rests on this."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from checker.general.questions import MEANING
from checker.instances import SOURCES
from checker.reading import rational_of
from checker.scheduling.model import OBJECTIVES, WEIGHTED
from checker.scheduling.problems import JOB_KEYS, WIDER_JOB_KEYS

SHOWN_JOBS = 100
OF_COSTS = {"sum": "total cost", "max": "largest cost"}
STEP_NAMES = dict.fromkeys(("k", "position"), "its position on its machine")
STEP_NAMES |= {"t": "its start", "machine": "the number of its machine"}
STEP_NAMES["last"] = "the kind of the step before it on its machine, or 'none'"
ODD_TOTALS = "The reduction takes odd totals as they are."


def listed(numbers: Sequence[object]) -> str:
    text = ", ".join(map(str, numbers))
    if len(text) <= 400:
        return f"[{text}]"
    return f"[{text[:400]}... ({len(numbers)} numbers, which --json lists)]"


def source_lines(claims: dict[str, Any]) -> Iterator[str]:
    kind, given, items = claims["source_problem"], claims["given"], claims["items"]
    more = f" with H = {claims['target']}" if SOURCES[kind] else ""
    if "values" in claims:
        more += f", the values {listed(claims['values'])} and W = {claims['goal']}"
    yield f"{kind.upper()} of {listed(items)}{more} is {claims['source'].upper()}."
    if list(map(rational_of, given)) != items:
        how = "steps that keep the answer"
        if SOURCES[kind]:
            how = f"multiplying by {items[0] / rational_of(given[0])}, and H is in the new unit"
        yield f"Those items were made from {listed(given)} by {how}."
    if claims.get("totals") == "any":
        yield ODD_TOTALS


def as_name(value: Any) -> str:
    """Plain text keeps its quotes unless it is one word, so that it cannot pass for more keys."""
    return str(value) if re.fullmatch(r"[A-Za-z][\w-]*", str(value), re.ASCII) else ascii(value)


def as_formulas(value: Any) -> str:
    """A formula, a route, or amounts. The other lists are of names or of machines."""
    if type(value) is dict:
        return f"{{{', '.join(f'{as_name(key)}: {as_formulas(value[key])}' for key in value)}}}"
    if type(value) is list:
        return f"[{', '.join(as_formulas(x) if type(x) is dict else as_name(x) for x in value)}]"
    return on_one_line(value)


def job_line(family: dict[str, Any], *, is_table: bool, is_wider: bool) -> str:
    keys = (key for key in f"count {JOB_KEYS} {WIDER_JOB_KEYS}".split() if key in family)
    plain = ("agent",) if is_table else ("agent", "kind")
    values = [f"{key} = {(as_name if key in plain else as_formulas)(family[key])}" for key in keys]
    name = ascii(family.get("name", ""))
    if "each" in family:
        # An identity has the name, so that is shown wherever a formula could use one.
        is_short = family["each"] == "item" and not (is_wider and family.get("name"))
        name = "each item" if is_short else f"{name}, for each {on_one_line(family['each'])}"
    return f"  {name}: {', '.join(values)}"


def model_lines(claims: dict[str, Any]) -> Iterator[str]:
    keys = {key for family in claims["definition"] for key in family}
    run = "One machine runs" if claims["machines"] == 1 else f"{claims['machines']} machines run"
    waits = "a job may wait" if claims["waiting"] else "no job waits: each starts as soon as it can"
    yield f"{run} them, and {waits}."
    if keys & {"route", "repeat"}:
        order = "any" if claims["open"] else "the given"
        yield f"A job's steps run one at a time, in {order} order."
    if claims["law"]:
        law, sign = claims["law"], "-" if claims["law"] == "decreasing" else ""
        base = on_one_line(claims["base"])
        yield f"The law is {law}, with base c = {base}: p = a*c^({sign}b*(t - r))."
    if claims["of_step"] and "wider" not in claims:
        yield "t is a step's start, and k its position on its machine. No time may be negative."
    elif claims["of_step"]:
        meanings = "; ".join(f"{name} is {STEP_NAMES[name]}" for name in claims["of_step"])
        yield f"In a step's time, {meanings}. No time may be negative."
    if "wider" in claims:
        yield from wider_lines(claims["wider"], keys)
    objective = claims["objective"]
    for key, is_read in (("d", OBJECTIVES[objective] == "d"), ("w", objective in WEIGHTED)):
        if key in keys and "agent" not in keys and not is_read:
            yield f"The parameter {key} plays no part in {objective}."


def wider_lines(settings: dict[str, Any], keys: set[str]) -> Iterator[str]:
    if "after" in keys:
        yield "A job starts only when those in its after have ended."
    if "resources" in settings:
        amounts = as_formulas(settings["resources"])
        yield f"At no moment do the running steps use more than {amounts}."
    if "no_wait" in settings:
        yield "Each step of a job starts as the one before it ends."
    if "preemptive" in settings:
        yield "A step may be interrupted."
    for name, agent in settings.get("agents", {}).items():
        bound = f"{agent['objective']} at most {on_one_line(agent['threshold'])}"
        yield f"The jobs of agent {name!a} have to have {bound}. The objective does not count them."


def on_one_line(value: Any) -> str:
    """Text from a certificate can start no line of its own, and a comment shows where it ends."""
    lines = filter(None, map(str.strip, str(value).split("\n")))
    text = ("\n" if "#" in str(value) else " ").join(lines)
    return text if text.isascii() and text.isprintable() and "#" not in text else ascii(text)


def value_text(stated: Any) -> str:
    match stated:
        case {"set": parts}:
            return f"{{{', '.join(map(value_text, parts))}}}"
        case {"map": pairs}:
            return f"{{{', '.join(': '.join(map(value_text, pair)) for pair in pairs)}}}"
        case {"ratio": [top, bottom]}:
            return f"{top}/{bottom}"
        case [*parts]:
            return f"[{', '.join(map(value_text, parts))}]"
    return ascii(stated)


def formula_lines(before: str, formulas: dict[str, Any]) -> Iterator[str]:
    return (f"  {before}{on_one_line(x)} = {on_one_line(text)}" for x, text in formulas.items())


def problem_lines(role: str, side: dict[str, Any]) -> Iterator[str]:
    if side["in_library"]:
        yield f"The {role} problem is the library's {side['name']}."
        return
    yield f"The {role} problem is not the library's. This certificate defines {side['name']!a} as:"
    for heading in MEANING:
        yield from formula_lines(f"[{heading}] ", side["definition"].get(heading, {}))


def instance_lines(source: dict[str, Any]) -> Iterator[str]:
    yield from problem_lines("source", source)
    yield f"This instance of it is {source['answer'].upper()}:"
    for name, value in source["instance"].items():
        text = value_text(value)
        yield f"  {on_one_line(name)} = {text[:400]}{'... (--json has it all)' * (len(text) > 400)}"
    if not source["as_assumed"]:
        yield "It lies outside what a source is assumed to meet, so it refutes no reduction."


def general_lines(claims: dict[str, Any]) -> Iterator[str]:
    source, target = claims["problems"]["source"], claims["problems"]["target"]
    yield from instance_lines(source)
    if "totals" in claims:
        yield ODD_TOTALS
    yield from problem_lines("target", target)
    yield f"The certificate's own reduction {claims['reduction']!a} builds this instance of it:"
    yield from formula_lines("", target["build"])
    yield from formula_lines("where ", claims["let"])
    for text in claims["assume"]:
        yield f"It assumes {on_one_line(text)}, and the source meets that."
    yield f"What it builds is {target['answer'].upper()}."
    yield f"The answers {'agree' if source['answer'] == target['answer'] else 'disagree'}."


def claim_lines(claims: dict[str, Any]) -> Iterator[str]:
    """All that a valid certificate shows, and all that this depends on."""
    if "problems" in claims:
        yield from general_lines(claims)
        return
    families = claims["definition"]
    objective = OF_COSTS.get(claims["objective"], claims["objective"])
    if "general_source" in claims:
        yield from instance_lines(claims["general_source"])
    elif "source" in claims:
        yield from source_lines(claims)
    for text in claims.get("assume", ()):
        yield f"It assumes {on_one_line(text)}, and the instance meets that."
    if "reduction" in claims:
        whose = "the built-in theorem" if claims["built_in"] else "the certificate's own reduction"
        given = f"them, with H = {claims['target']}" if "target" in claims else "it"
        yield f"From {given}, {whose} {claims['reduction']!a} builds:"
    else:
        yield "These jobs are listed, and nothing says where they come from:"
    for family in families[:SHOWN_JOBS]:
        yield job_line(family, is_table="reduction" in claims, is_wider="wider" in claims)
    if len(families) > SHOWN_JOBS:
        yield f"  and {len(families) - SHOWN_JOBS} more, which --json lists"
    yield from formula_lines("where ", claims.get("let", {}))
    yield from model_lines(claims)
    if "named_problem" in claims:
        yield f"This instance lies inside the problem {claims['named_problem']}."
    schedule = f"schedule of the {claims['jobs']} jobs"
    has_deadlines = any("deadline" in family for family in families)
    if "scheduling" in claims:
        some = "Some" if claims["scheduling"] == "yes" else "No"
        meets = "meets every deadline and " if has_deadlines else ""
        most = on_one_line(claims["threshold"])
        yield f"{some} {schedule} {meets}has {objective} at most {most}."
    if "optimum" in claims:
        bounds = "above {lower} and at most {upper}".format(**claims["optimum"])
        within = " within the deadlines" if has_deadlines else ""
        yield f"The least {objective}{within} is {bounds}."
    if "infeasible" in claims:
        agents = " and the bound of every agent" if "agents" in claims.get("wider", ()) else ""
        yield f"No {schedule} meets every deadline{agents}."
    if "reduction" in claims:
        is_same = claims["source"] == claims["scheduling"]
        yield f"The answers {'agree' if is_same else 'disagree'}."
    elif "source" in claims:
        yield "Nothing links the two problems, so this shows nothing about a reduction."
