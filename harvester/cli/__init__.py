"""The `webaffix` command."""

import gc
import os
import signal
import sys


def main() -> None:
    # Until a command installs its own handlers, SIGTERM acts as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        # Imports make many objects and no garbage, so collecting among them only slows the start.
        gc.disable()
        from harvester.cli.app import run

        gc.freeze()
        gc.enable()
        code = run(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        print("Interrupted. Run the same command again to resume.", file=sys.stderr)
        code = 130
    except BrokenPipeError:
        # The reader has had enough, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        code = 0
    # Python would walk every object again on its way out.
    gc.freeze()
    sys.exit(code)
