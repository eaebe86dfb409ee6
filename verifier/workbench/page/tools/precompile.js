// Run a review in Pyodide, and put bytecode in the place of each module that it loads.
// A browser would otherwise spend most of its start on compiling them.
import { loadPyodide } from "pyodide";

const pyodide = await loadPyodide();
pyodide.mountNodeFS("/parts", process.argv[2]);
pyodide.runPython(`
import sys
from pathlib import Path

sys.path += [str(part) for part in Path("/parts").iterdir() if part.name != "python"]
sys.dont_write_bytecode = False
from verifier.workbench.inside.precompiling import precompile

precompile(Path("/parts"))
`);
