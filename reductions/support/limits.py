"""Every stated limit. docs/commands.md lists them for users."""

MAX_ITEMS = 100_000
MAX_JOBS = 400_000
MAX_MACHINES = 100_000
MAX_JOB_STEPS = 100_000
MAX_STEPS = 1_000_000
# Of the machine and the last kind, in all the times that a table builds.
MAX_CASES = 250_000
MAX_DIGITS = 1_000
# Clearing denominators can lengthen the items that were given.
MAX_SCALED_DIGITS = 2_100
MAX_FORMULA_LENGTH = 10_000
# Of a formula about collections: its nesting, and a value's; the parts of a value; the digits of a
# number, which Python writes only up to 4,300; and the turns of its loops.
MAX_NESTING = 100
MAX_PARTS = 2_000_000
MAX_VALUE_DIGITS = 4_000
MAX_TURNS = 20_000_000
MAX_FILE_BYTES = 128 * 2**20

EXACT_BITS = 65_536
PRECISION_BITS = 32_768
MAX_WRITTEN_MAGNITUDE = 10_000

SEARCH_MEMORY_BYTES = 1_500 * 2**20
