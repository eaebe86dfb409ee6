"""Why a reduction fails, what would mend it, and which threshold it needs."""
