"""The command `gls-host`, which `python -m gls_vrp` also runs."""

import signal
import sys

from . import _native


def main() -> int:
    # The command sets its own handler where it can deliver something on Ctrl-C, and ends at once elsewhere.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_command(["gls-host", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
