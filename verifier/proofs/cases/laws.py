"""All that is used of each function. Coq proves these as max_law, floor_law and so on."""

from verifier.proofs.symbolic.claims import TRUE, Claim, at_most, either, equal, every, less, whole
from verifier.proofs.symbolic.terms import ONE, ZERO, Term


def law_of(u: Term) -> Claim:
    """It holds whatever the arguments are. Of a name, or another function, nothing is known."""
    match u.head, u.parts:
        case "max", (x, y):
            return every(at_most(x, u), at_most(y, u), either(equal(u, x), equal(u, y)))
        case "min", (x, y):
            return every(at_most(u, x), at_most(u, y), either(equal(u, x), equal(u, y)))
        case "abs", (x,):
            return every(at_most(x, u), at_most(-x, u), either(equal(u, x), equal(u, -x)))
        case "floor", (x,):
            sides = either(less(ZERO, u), at_most(u, ZERO))
            return every(whole(u), at_most(u, x), less(x, u + ONE), sides)
        case "inverse", (x,):
            signs = less(ZERO, x), less(x, ZERO)
            return either(*(every(sign, equal(x * u, ONE)) for sign in signs), equal(x, ZERO))
        case "if_less", (x, y, a, b):
            return either(every(less(x, y), equal(u, a)), every(at_most(y, x), equal(u, b)))
        case "if_at_most", (x, y, a, b):
            return either(every(at_most(x, y), equal(u, a)), every(less(y, x), equal(u, b)))
        case "if_equal", (x, y, a, b):
            apart = (every(order, equal(u, b)) for order in (less(x, y), less(y, x)))
            return either(every(equal(x, y), equal(u, a)), *apart)
        case "sqrt", (x,):
            root = every(less(ZERO, x), less(ZERO, u), equal(u * u, x))
            return either(root, every(at_most(x, ZERO), equal(u, ZERO)))
        case "exp", (x,):
            return every(less(ZERO, u), at_most(ONE + x, u))
        case "ln", (x,):
            return either(every(at_most(u, x - ONE), at_most(x - ONE, x * u)), at_most(x, ZERO))
        case "^", (b, x):
            cases = either(
                every(less(ZERO, x), at_most(b + x * (b - ONE), b * u)),
                every(equal(x, ZERO), equal(u, ONE)),
                every(less(x, ZERO), less(u, ONE)),
                at_most(b, ONE),
            )
            return every(less(ZERO, u), cases)
    return TRUE


def has_value(u: Term) -> Claim:
    """What has to hold for the law to be about the value that a formula means."""
    match u.head, u.parts:
        case ("inverse", (x,)) | ("/", (_, x)):
            return equal(x, ZERO).opposite
        case ("ln" | "log2", (x,)) | ("^", (x, _)):
            return less(ZERO, x)
        case "sqrt", (x,):
            return at_most(ZERO, x)
    return TRUE
