"""The ``mpx`` command."""

import signal
import sys

from . import _core


def main() -> int:
    # Python's own handler would act on Ctrl-C only after the command has returned.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.main(["mpx", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
