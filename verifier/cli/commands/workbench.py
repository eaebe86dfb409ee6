"""Build the workbench, a static site that runs all this in a browser. Building needs Node.js."""

import argparse
import signal
from contextlib import suppress
from pathlib import Path

from verifier.cli import options
from verifier.cli.console import Console, warn
from verifier.workbench.building import build
from verifier.workbench.serving import ADDRESS, is_built, server_for

EXAMPLE = "site --serve"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", metavar="FOLDER", type=Path, help="a new folder, or with --serve a built one")
    add("--serve", action="store_true", help="serve it to this machine, until Ctrl-C")
    port = options.whole_number(0, 65_535)
    add(
        "--port", type=port, default=8000, metavar="N", help="for --serve; 0 is any (default: 8000)"
    )
    parser.set_defaults(json=False)


def run(arguments: argparse.Namespace, console: Console) -> None:
    folder = arguments.folder
    if not (arguments.serve and is_built(folder)):
        build(folder, lambda activity: warn(f"{activity} ..."))
        console.line(f"The workbench is in {folder}. Copy that folder to any web host.")
    if arguments.serve:
        _serve(folder, arguments.port, console)


def _serve(folder: Path, port: int, console: Console) -> None:
    with server_for(folder, port) as server, suppress(KeyboardInterrupt):
        # Here Ctrl-C is the usual end, and leaves nothing undecided.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        console.line(f"Open http://{ADDRESS}:{server.server_port}/ in a browser. Ctrl-C ends this.")
        server.serve_forever()
