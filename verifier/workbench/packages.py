"""What the site is made of, each at the version that it was tested with."""

from typing import NamedTuple

# Also those that the others need, as no lock file is kept.
FROM_NPM = {
    "pyodide": "314.0.8",
    "esbuild": "0.28.2",
    "@codemirror/autocomplete": "6.20.4",
    "@codemirror/commands": "6.11.2",
    "@codemirror/language": "6.13.1",
    "@codemirror/legacy-modes": "6.5.5",
    "@codemirror/lint": "6.9.8",
    "@codemirror/state": "6.7.6",
    "@codemirror/streamparser": "6.0.0",
    "@codemirror/view": "6.44.5",
    "@lezer/common": "1.5.7",
    "@lezer/highlight": "1.2.5",
    "@lezer/lr": "1.4.14",
    "@marijn/find-cluster-break": "1.0.4",
    "crelt": "1.0.7",
    "style-mod": "4.1.5",
    "w3c-keyname": "2.2.8",
    "@fontsource/stix-two-math": "5.3.0",
    "@fontsource/stix-two-text": "5.3.0",
}
OLDEST_NODE = 20

# Those of that Pyodide.
PYTHON, PLATFORM = "3.14", "pyemscripten_2026_0_wasm32"
# It has no wheel for that, but any of its wheels also runs as plain Python.
OTHER_PLATFORMS = {"markupsafe==3.0.4": "manylinux2014_x86_64"}


class Part(NamedTuple):
    """Wheels that the browser fetches together: at once, or when one of `modules` is imported."""

    wheels: tuple[str, ...]
    modules: tuple[str, ...] = ()


# The product itself is a part too.
PRODUCT = "verifier"
PARTS = {
    PRODUCT: Part(("jinja2==3.1.6", "markupsafe==3.0.4", "mpmath==1.3.0")),
    "flint": Part(("python-flint==0.9.0",)),
    "sympy": Part(("sympy==1.14.0",)),
    "numpy": Part(("numpy==2.6.0",), ("numpy",)),
    "networkx": Part(("networkx==3.6.1",), ("networkx",)),
    "pysat": Part(("python-sat==1.9.dev27",), ("pysat", "pysolvers")),
    "z3": Part(("z3-solver==5.3.3.0",), ("z3",)),
    "openpyxl": Part(("openpyxl==3.1.5", "et-xmlfile==2.0.0"), ("openpyxl",)),
}
