"""Whose failed login it was, when a proxy stands between."""

import pytest

from pps_site.proxy import client_address
from tests.operations.processes import serving
from tests.operations.visitor import Visitor


@pytest.mark.parametrize(
    ("header", "address"),
    [
        ("192.0.2.1:50123", "192.0.2.1"),
        ("192.0.2.9, 192.0.2.1:443", "192.0.2.1"),
        ("2001:DB8:0::1", "2001:db8::1"),
        ("2001:db8::1:443", "2001:db8::1:443"),
        ("2001:db8::1:50123", "2001:db8::1"),
        ("[2001:db8::1]", "2001:db8::1"),
        ("192.0.2.9:1,[2001:db8::1]:443", "2001:db8::1"),
        ("[fe80::1%eth0]:443", "fe80::1"),
        ("[::ffff:192.0.2.1]:443", "192.0.2.1"),
        ("192.0.2.9, unknown:443", "127.0.0.1"),
        ("", "127.0.0.1"),
    ],
)
def test_the_address_is_read_however_the_proxy_writes_it(header, address, rf, settings):
    settings.BEHIND_HTTPS_PROXY = True
    assert client_address(rf.get("/", headers={"X-Forwarded-For": header})) == address


@pytest.mark.servers
def test_a_lock_follows_one_address_over_its_ports_and_spares_the_others(tmp_path):
    with serving("--workers", 0, PPS_DATA_DIR=tmp_path, PPS_HTTPS="true") as server:

        def fail_from(client):
            token, origin = "t" * 32, server.url.replace("http:", "https:")
            proxied = {"X-Forwarded-For": client, "X-Forwarded-Proto": "https"}
            fields = {"username": "planner", "password": "wrong", "csrfmiddlewaretoken": token}
            browser = {"Cookie": f"csrftoken={token}", "Origin": origin}
            return Visitor(server.url).open("/login/", fields, proxied | browser).status

        assert [fail_from(f"192.0.2.1:{port}") for port in range(50001, 50006)] == [200, 200, 200, 200, 429]
        assert [fail_from("192.0.2.2:50001"), fail_from("[2001:db8::1]:50001")] == [200, 200]
