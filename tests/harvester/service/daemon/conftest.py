import threading

import pytest

from tests.loopback import Response
from tests.serving import PATIENCE, article


class Gate:
    """A page that does not answer until the gate is opened."""

    def __init__(self, site):
        self.url = site.url("/gate")
        self._opened = threading.Event()
        self.open = self._opened.set
        self.is_reached = lambda: bool(site.requests_for("/gate"))
        site.reply("/gate", self._answer)

    def _answer(self, request):
        self._opened.wait(PATIENCE)
        return Response(article("flout"))


@pytest.fixture
def gate(site):
    site.reply("/", article("requêt"))
    yield (gate := Gate(site))
    gate.open()
