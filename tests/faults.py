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


class _Poisoned:
    def __init__(self, scanner):
        self.scanner = scanner

    def scan(self, page):
        if b"poison" in page.body:
            os._exit(1)
        return self.scanner.scan(page)


def scan_poisoned_parts(scanner, *arguments):
    from harvester.sources.archives.parts import scan_parts

    return scan_parts(_Poisoned(scanner), *arguments)
