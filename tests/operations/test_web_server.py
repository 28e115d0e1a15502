"""`pps serve` where a process may open few files."""

import socket
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from tests.operations.processes import PPS, running
from tests.operations.visitor import Visitor

pytestmark = pytest.mark.servers

IDLE = 270


@pytest.fixture
def serve_within(stack, tmp_path):
    def start(limit):
        limited = ["sh", "-c", f'ulimit {limit} && exec "$@"', "sh"]
        server = stack.enter_context(
            running(*limited, *PPS, "serve", "--port", 0, "--workers", 0, PPS_DATA_DIR=tmp_path)
        )
        return urlsplit(server.stdout.readline().split()[-1])

    return start


def hold_idle(stack, site):
    return [stack.enter_context(socket.create_connection((site.hostname, site.port), 30)) for _ in range(IDLE)]


def test_idle_connections_give_way_to_a_visitor_and_an_upload_does_not(serve_within, stack, capfd):
    site = serve_within("-n 256")
    upload = HTTPConnection(site.netloc, timeout=30)
    stack.callback(upload.close)
    upload.request("GET", "/healthz", b"half", {"Content-Length": "8"})
    idle = hold_idle(stack, site)
    pages = [Visitor(site.geturl()).open(path) for path in ("/login/", "/healthz", "/static/css/base.css")]
    assert [page.status for page in pages] == [200, 200, 200]
    assert idle[0].recv(1) == b""
    upload.send(b"more")
    assert upload.getresponse().status == 200
    assert "Too many open files" not in capfd.readouterr().err


def test_a_limit_that_may_be_raised_costs_no_connection(serve_within, stack):
    site = serve_within("-S -n 256")
    idle = hold_idle(stack, site)
    assert Visitor(site.geturl()).open("/login/").status == 200
    idle[0].sendall(b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n")
    assert idle[0].recv(12) == b"HTTP/1.1 200"
