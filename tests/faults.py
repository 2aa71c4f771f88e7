"""Faults for a scan process to import and suffer."""

import os
import signal
import time


def misbehave(scanner, item):
    fault, log = item
    with log.open("a") as file:
        print(fault, file=file)
    if fault == "die":
        os.kill(os.getpid(), signal.SIGKILL)
    if fault == "hang":
        time.sleep(60)
    return fault
