"""Three-field notation, as books, papers and keyboards spell it."""

# ruff: noqa: RUF001

import pickle
import random
from dataclasses import replace

import pytest

from reductions import BUILT_INS, Construction, InputError
from reductions.reduction import is_same_table, without_claim
from reductions.scheduling.named import read_claim, read_named_problem
from reductions.table_file import parse_reduction
from tests.support import ROOT
from verifier.files.writing.documents import reduction_file

SPELLINGS = {
    "1 || sum wU": [
        *[
            "1||ΣwjUj",
            r"1||\sum \omega_jU_j",
            "1 ‖ ∑ wⱼUⱼ",
            r"$1 \| \sum w_jU_j$",
            r"1 \mid\mid \sum_{j=1}^{n} w_j U_j",
        ],
        *["1//sum w_i*U_i", "1 | - | SUM WU", r"1 \|\| sum wU", "P1 | d_j | sum(wU)"],
        *["1 | w_j, p_j | weighted-late-jobs", r"\(1 \parallel \Sigma_j w_j \cdot U_j\)."],
    ],
    "1 | r | Cmax": [
        *[
            "1/r_j/Cmax",
            "1|rj|cmax",
            r"$1|r_j|C_{\text max}$",
            r"1 \mid r_j \mid C_{\max}",
            r"1 \| r \| makespan",
        ],
        *["1 | r_j ≥ 0 | Cₘₐₓ", r"1|r_{j}|C_{\mathrm{max}}", "1 | release dates | max C_j"],
    ],
    "1 | deadlines | sum wC": [
        *["1|d̄_j|ΣwjCj", r"1|\bar d_j|\sum w_jC_j", r"1|\overline{d}_j|\sum w_jC_j"],
        *["1|d_j|sum wC", "1|\bar{d_j}|sum wC", "1 | C_j ≤ d_j | total weighted completion time"],
    ],
    "1 | r in {0, R}, p = a*2^(b(t-r)) | Cmax": [
        "1|r_i∈{0,R}, p_i(t)=a_i 2^{b_i(t-r_i)}|C_max",
        r"$1|r_i \in \{0, R\}, p_i(t) = a_i 2^{b_i(t-r_i)} | C_{\max}$",
        "1 | p=a·2**(b*(t − r)); r; r in {0,r} | Cmax",
    ],
    "1 | p = a*2^(-bt), d in {d, D} | Lmax": [
        r"1|p_i(t) = a_i 2^{-b_i t}, d_i \in \{d, D\}|L_{\max}",
        "1|dj∈{d1,d2};pj=aj*(4/2)^(-bj*t)|Lmax",
    ],
    "1 | p = a*(c)^(-bt) | sum wC": [r"1| p_i(t) = a_i c^{-b_i t} |\sum w_i C_i"],
    "1 | p = a*(exp(1))^(bt) | Cmax": ["1|p=a e^{bt}|Cmax", "1|p=a*exp(bt)|Cmax"],
    "1 | p = a*(3/2)^(bt) | Cmax": ["1/p=a*(3/2)^(bt)/Cmax", "1|p=a*1.5^(bt)|Cmax"],
    "Pm | prec, p = 1 | sum C": ["P_m|p_j=1;prec|ΣCj", "PM | prec, p=1, w_j=1 | sum wC"],
    "Q2 | chains, p = p, d = d | sum T": ["q_{2}|d_j=d,chain,p_j=p|sum T_j"],
    "R | M_j, pmtn | sum U": [r"R|\mathit{prmp}, \mathcal{M}_j, p_{ij}|\sum U_j"],
    "F3 | p = 1, no-wait | Cmax": ["F3|nwt,pij=1|Cmax", r"F3|\text{no-wait},p_{i,j}=1|Cmax"],
    "J | res, s | Lmax": ["J|s_{jk},res···|Lmax", "J | res, sijk | Lmax"],
    "1 || sum T": [r"1|∅|\sum\limits_{j \in J} T_j", "1 || total tardiness"],
    "P | p = 1 | sum U": ["P | p_j ≡ 1 | number of late jobs"],
    "O2 | res 1.1 | Cmax": ["O2|res1·1|Cmax"],
    "FJ2 | p(t, k), waiting | sum wT": ["FJ2|waiting,p_j(k,t)|TWT"],
    "1 || sum f(C)": ["1 || sum f_j", "1 || SUM F_j(C_j)"],
    "P | deadlines, d = d | sum C": ["P | d_j = d | sum C"],
}


@pytest.mark.parametrize("label", SPELLINGS)
def test_every_spelling_gives_one_value(label):
    named = read_named_problem(label)
    assert str(named) == label
    assert {pickle.loads(pickle.dumps(read_named_problem(x))) for x in SPELLINGS[label]} == {named}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (7, "is not text"),
        ("1 |" + " " * 2_000 + "| Cmax", "Shorten it"),
        *[(text, "three fields") for text in ("", "1 | Cmax", "1|r|prec|Cmax")],
        *[(f"{x} || Cmax", "kind of machines") for x in ("", "2", "P0", "P∞", "FF2", "X")],
        ("partition -> 1 || Cmax", "no source in front"),
        *[
            (f"1 || {x}", "not an objective")
            for x in ("", "Tmax", "sum E", "sum C^2", "sum w(1-U)", "-Cmax", "sum wC + Cmax")
        ],
        # In books, F is the flow time.
        *[(f"1 | r | {x}", "not an objective") for x in ("sum F_j", "ΣF", "Fmax", "max F_j")],
        *[(f"1 | p = {x} | Cmax", "the same for all") for x in ("a_j*2^(bt)", "a 2^{-b_i t}")],
        *[
            (f"1 | {x} | Lmax", "not a property")
            for x in (
                *["batch", "s-batch", "prmu", "p_ij = p_j", "p = 2", "p in {1, 2}", "m_j", "r_1"],
                *["d in {d, d}", "d in {0, D}", "r in {r, R}", "p = a + bt", "p = a*2*3^(bt)"],
                *["r prec", "D_j", "p_jk", "res 0..", "r, (prec"],
            )
        ],
        *[(f"1 | p = a*{x}^(bt) | Cmax", "the base is") for x in ("1", "H", "(2)*(3)", "(1/0)")],
        ("1 | p = 1, p(t) | Cmax", "Keep one"),
        ("1 | p = p, p = a*2^(bt) | Cmax", "Keep one"),
        ("1 | d = d, d in {d, D} | Lmax", "Keep one"),
        ("1 | p = a*2^(b(t-r)) | Cmax", "Add r"),
        ("F2 | rcrc | Cmax", "Write J"),
        ("J2 | M_j | Cmax", "Write FJ"),
        ("1 | w_j | sum C", "has no weights"),
    ],
)
def test_what_cannot_be_checked_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_named_problem(text)


def test_damaged_text_is_read_or_refused():
    dice, texts = random.Random(1), [x for each in SPELLINGS.values() for x in each]
    read = 0
    for _ in range(1_500):
        text, other = f"partition -> {dice.choice(texts)}", dice.choice(texts)
        cut = dice.randrange(len(text))
        text = text[:cut] + dice.choice(other) * dice.randrange(3) + text[cut + dice.randrange(2) :]
        try:
            claim = read_claim(text)
        except InputError:
            continue
        read += 1
        assert read_claim(str(claim)) == claim
    assert read > 200


@pytest.mark.parametrize(
    "arrow",
    ["->", "→", " <=p ", "≤_p", r"\le_p ", r"\to ", r"\leq_{P}", "≤ₚ ", " ∝ ", " to ", "<="],
)
@pytest.mark.parametrize("target", ["1 || sum wU", "P || Cmax", "Pm | r | Cmax", "P2/r>=0/Cmax"])
def test_arrows(arrow, target):
    claim = read_claim(f"3-Partition{arrow}{target}")
    assert claim == ("3-partition", read_named_problem(target))
    assert claim.fault_for("3-partition") is None


@pytest.mark.parametrize(
    ("text", "source", "feature"),
    [
        ("1 | r >= 0 | Lmax", None, None),
        (r"$\textsc{Partition} \le_m^p 1|r|L_{\max}$", "partition", None),
        ("1 | r | Lmax <- 2-PARTITION", "partition", None),
        ("1 | r | Lmax ≥p the partition problem", "partition", None),
        ("Subset Sum -> 1 | r | Lmax", "subset-sum", "source"),
        ("N3DM -> 1 | r | Lmax", "numerical-3-dimensional-matching", "source"),
        ("Hamilton Circuit -> 1 | r | Lmax", "hamiltonian-cycle", "source"),
        ("3SAT -> 1 | r | Lmax", "3-sat", "source"),
        ("P2||Cmax -> 1 | r | Lmax", "P2 || Cmax", "source"),
        ("1 | r | Lmax -> partition", "partition", "direction"),
        ("1 | r | Lmax <=p partition", "partition", "direction"),
        ("1 | r | Lmax <= partition", "partition", "direction"),
        ("partition >= 1 | r | Lmax", "partition", "direction"),
    ],
)
def test_a_claim_from_elsewhere_is_at_fault(text, source, feature):
    claim = read_claim(text)
    fault = claim.fault_for("partition")
    assert (claim.source, str(claim.target)) == (source, "1 | r | Lmax")
    assert (fault and fault.feature) == feature


def test_a_slip_in_the_source_is_no_other_source():
    with pytest.raises(InputError, match="Did you mean 'partition'"):
        read_claim("partiton -> 1 || sum wU")


TABLE = """name = "x"\nsource = "partition"\nobjective = "Cmax"\nthreshold = "H"\n{}
[[jobs]]\neach = "item"\np = "h"\n{}"""


def test_the_keys_of_a_claim():
    reduction = parse_reduction(TABLE.format("target = 'P2||C_{\\max}'\nstrong = true", ""))
    assert (str(reduction.named_target), reduction.strong) == ("P2 || Cmax", True)
    assert reduction_file(reduction).keys() >= {"target", "strong"}
    assert without_claim(reduction) == parse_reduction(TABLE.format("", ""))
    built = Construction("x", source="partition", build=reduction.build, target="P//Cmax")
    assert str(pickle.loads(pickle.dumps(built)).named_target) == "P || Cmax"
    for each in (reduction, built):
        with pytest.raises(InputError, match=r"^target: in '1 \| x \| Cmax': 'x' is not"):
            replace(each, target="1 | x | Cmax")
        with pytest.raises(InputError, match="strong is 'yes'"):
            replace(each, strong="yes")


def test_a_named_formula_may_still_be_called_target():
    assert parse_reduction(TABLE.format("[let]\ntarget = 'H'\nstrong = 2", "")).target is None
    for text in (TABLE.format("[let]\ntarget = '1||Cmax'", ""), TABLE.format("", "strong = true")):
        with pytest.raises(InputError, match="to the top of the file"):
            parse_reduction(text)


def test_campaigns_know_a_built_in_by_its_table_unless_it_gets_another_claim():
    for reduction in BUILT_INS.values():
        assert reduction_file(reduction) == reduction_file(without_claim(reduction))
        assert reduction_file(replace(reduction, target="R || sum C"))["target"] == "R || sum C"


def test_a_table_is_the_same_whatever_it_claims():
    theorem = BUILT_INS["theorem5"]
    assert is_same_table(replace(theorem, name="mine", target=None, strong=True), theorem)
    assert not is_same_table(replace(theorem, base="3"), theorem)


def test_each_problem_of_the_library_may_be_claimed_as_the_source():
    names = [path.stem for path in (ROOT / "reductions/general/library").glob("*.toml")]
    assert names
    assert [read_claim(f"{name.upper()} -> 1 || Cmax").source for name in names] == names
