"""Evidence that an instance of a source problem is a NO."""

from fractions import Fraction
from itertools import product

from reductions.support.effort import spend
from verifier import checker
from verifier.certificates.evidence.splits import refute_split
from verifier.certificates.failures import Contradiction
from verifier.checker import Arithmetic, Instance
from verifier.files.json_values import Json
from verifier.files.writing.documents import rational
from verifier.solvers.numbers.subset_sums import obstructing_modulus

# Up to so many items the rules of version 1 are quick, so no modulus is sought.
_FEW_ITEMS, _FEW_IN_TRIPLES = 30, 60
_MOST_MODULI = 20_000
_MOST_REMAINDERS = 4


def refute_source(instance: Instance, do: Arithmetic) -> Json:
    if instance.target.denominator > 1:
        return {"rule": "parity"}
    if instance.is_split:
        return _refute_split(instance, do)
    if instance.values:
        price = _critical_price(instance)
        if checker.reaches_goal(instance, price, do):
            raise Contradiction("items that fit and are worth the goal")
        return {"rule": "choices", "price": rational(price)}
    if checker.reaches_product(instance, do):
        raise Contradiction("items that multiply to the target")
    return {"rule": "products"}


def _refute_split(instance: Instance, do: Arithmetic) -> Json:
    loads, splits = instance.loads, checker.Splits(instance.items, do)
    if min(loads) < 0:
        return {"rule": "sums", "load": loads[0]}
    if len(loads) == 2 and len(instance.items) > _FEW_ITEMS:
        modulus = obstructing_modulus(instance.items, loads[0], _moduli(instance))
        evidence = {"rule": "remainders", "modulus": modulus} if modulus else None
    else:
        evidence = _modulus_for_triples(instance, do)
    return evidence or refute_split(splits, [load for load in loads if load])


def _moduli(instance: Instance) -> range:
    return range(2, min(_MOST_MODULI, 1_000 + 10 * len(instance.items), int(instance.target)) + 1)


def _modulus_for_triples(instance: Instance, do: Arithmetic) -> Json | None:
    """One that leaves few remainders, for which the smallest weights are tried."""
    if len(instance.items) <= _FEW_IN_TRIPLES:
        return None
    # Few different sizes leave few remainders under every modulus, and suit the other rules.
    if len(set(instance.items)) <= _MOST_REMAINDERS:
        return None
    for modulus in _moduli(instance):
        spend()
        remainders = set()
        for item in instance.items:
            remainders.add(item % modulus)
            if len(remainders) > _MOST_REMAINDERS:
                break
        else:
            for weights in map(list, product((0, 1, -1), repeat=len(remainders))):
                if checker.outweighs_triples(instance, modulus, weights, do):
                    return {"rule": "remainders", "modulus": modulus, "weights": weights}
    return None


def _critical_price(instance: Instance) -> Fraction:
    """The value for its size of the first item that does not fit, taking the best first."""
    room = instance.target
    pairs = zip(instance.items, instance.values, strict=True)
    for price, size in sorted(
        ((Fraction(value, size), size) for size, value in pairs), reverse=True
    ):
        room -= size
        if room < 0:
            return price
    return Fraction(0)
