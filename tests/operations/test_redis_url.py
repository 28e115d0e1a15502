"""What REDIS_URL may say, held against real servers with passwords and certificates."""

import subprocess
from urllib.parse import quote

import pytest
from redis import Redis

from portfolios import broker
from portfolios.models import Run
from pps_site import redis_url
from tests.operations.processes import wait_until

pytestmark = pytest.mark.servers

UNTRUSTED = "Redis has a certificate that is not trusted"


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    """A private authority, and what it has signed: `here` for this machine, `elsewhere`, and a client's."""
    folder = tmp_path_factory.mktemp("keys")

    def certify(name, *options):
        key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-keyout", f"{name}.key"]
        command = ["openssl", "req", "-x509", *key, "-subj", f"/CN={name}", "-out", f"{name}.pem", *options]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)

    certify("ca", "-noenc", "-addext", "keyUsage=keyCertSign")
    signed = ["-CA", "ca.pem", "-CAkey", "ca.key", "-addext", "basicConstraints=CA:FALSE"]
    certify("here", *signed, "-noenc", "-addext", "subjectAltName=IP:127.0.0.1")
    certify("elsewhere", *signed, "-noenc", "-addext", "subjectAltName=DNS:elsewhere.example")
    certify("client", *signed, "-passout", "pass:hunter2")
    return folder


@pytest.fixture
def start_tls(start_redis, keys):
    def start(name, *options, clients="no"):
        files = ["--tls-cert-file", keys / f"{name}.pem", "--tls-key-file", keys / f"{name}.key"]
        trust = ["--tls-ca-cert-file", keys / "ca.pem", "--tls-auth-clients", clients]
        return start_redis(*files, *trust, *options, tls=True).port

    return start


@pytest.mark.parametrize(
    ("certificate", "query", "is_accepted"),
    [
        ("here", "", False),
        ("here", "ssl_check_hostname=false", False),
        ("here", "ssl_cert_reqs=optional", False),
        ("here", "ssl_ca_certs={ca}", True),
        ("here", "ssl_ca_data={ca_text}&ssl_min_version=1.3", True),
        ("elsewhere", "ssl_ca_certs={ca}", False),
        ("elsewhere", "ssl_ca_certs={ca}&ssl_cert_reqs=CERT_REQUIRED", False),
        ("elsewhere", "ssl_ca_certs={ca}&ssl_check_hostname=false", True),
        ("elsewhere", "ssl_cert_reqs=none", True),
        ("elsewhere", "ssl_cert_reqs=CERT_NONE", True),
    ],
)
def test_the_chain_and_the_host_name_are_checked_unless_the_url_opts_out(
    certificate, query, is_accepted, keys, start_tls, use_redis
):
    query = query.format(ca=keys / "ca.pem", ca_text=quote((keys / "ca.pem").read_text()))
    use_redis(f"rediss://127.0.0.1:{start_tls(certificate)}/0?{query}")
    fault = broker.top_up(1)
    assert fault is None if is_accepted else str(fault).startswith(UNTRUSTED)


def test_a_worker_checks_the_certificate_too(start_tls, use_redis, start_worker, capfd):
    use_redis(f"rediss://127.0.0.1:{start_tls('here')}/0")
    start_worker()
    wait_until(lambda: "CERTIFICATE_VERIFY_FAILED" in capfd.readouterr().err)


def test_a_run_goes_through_with_all_the_options_at_once(keys, start_tls, use_redis, start_worker, submit_quick):
    password = "a/b;c@d?e#f%g+h"
    port = start_tls("here", "--requirepass", password, clients="yes")
    tls = (
        f"ssl_ca_certs={keys}/ca.pem&ssl_certfile={keys}/client.pem&ssl_keyfile={keys}/client.key&ssl_password=hunter2"
    )
    both = f"{tls}&db=3&username=default&password={quote(password, safe='')}"
    use_redis(
        f"rediss://127.0.0.1:{port}/0?{both}&ssl_ca_path={keys}&ssl_ciphers=HIGH&ssl_min_version=771"
        "&socket_timeout=5&socket_connect_timeout=2.5&socket_keepalive=false&retry_on_timeout=true"
        "&health_check_interval=10&max_connections=5&client_name=planning&connect_timeout=3&heartbeat=0"
    )
    start_worker()
    for _ in range(2):
        wait_until(Run.objects.filter(pk=submit_quick().pk, state="done").exists)
    with Redis.from_url(f"rediss://127.0.0.1:{port}?{both}") as observer:
        assert {client["db"] for client in observer.client_list() if client["name"] == "planning"} == {"3"}


def test_a_password_reaches_redis_as_it_was_meant(start_redis, use_redis):
    port = start_redis("--requirepass", "a;b/c@d").port
    use_redis(f"redis://:a;b%2Fc%40d@127.0.0.1:{port}/0?socket_timeout=5")
    assert broker.top_up(1) is None


def test_a_tls_option_is_never_dropped_for_a_plain_connection():
    assert redis_url.broker("redis://[::1]:6380?ssl_cert_reqs=required").url == "rediss://[::1]:6380/0"


@pytest.mark.parametrize(
    ("rest", "said"),
    [
        ("host/0?protocol=3", "has the option protocol, which PPS does not take. It takes client_name,"),
        ("host/0?socket_timeout=0", "socket_timeout must be a number of seconds above 0"),
        ("host/0?socket_timeout=nan", "socket_timeout must be"),
        ("host/0?socket_keepalive=hunter2", "socket_keepalive must be true or false"),
        ("host/0?db=-1", "db must be"),
        ("host/0?max_connections=1", "max_connections must be"),
        ("host/0?client_name=two+words", "client_name must be"),
        ("host/0?ssl_check_hostname=", "ssl_check_hostname must be"),
        ("host/0?ssl_cert_reqs=perhaps", "ssl_cert_reqs must be required or none"),
        ("host/0?ssl_min_version=9", "ssl_min_version must be"),
        ("host/0?ssl_ca_certs={keys}/missing.pem", "ssl_ca_certs cannot be used"),
        ("host/0?ssl_ca_certs={keys}/ca.key", "ssl_ca_certs cannot be used"),
        ("host/0?ssl_ca_path={keys}/missing", "ssl_ca_path cannot be used"),
        ("host/0?ssl_ciphers=NOTHING", "ssl_ciphers cannot be used"),
        ("host/0?ssl_keyfile={keys}/here.key", "ssl_keyfile needs ssl_certfile"),
        ("host/0?ssl_certfile={keys}/client.pem&ssl_keyfile={keys}/client.key", "ssl_certfile cannot be used"),
        (":12?hunter2@host/0", "percent-encoded"),
        (":12#hunter2@host/0", "percent-encoded"),
        (":12/hunter2@host/0", "percent-encoded"),
    ],
)
def test_what_could_not_work_is_refused_at_the_start(rest, said, keys, capsys):
    with pytest.raises(SystemExit):
        redis_url.broker("rediss://" + rest.format(keys=keys))
    message = capsys.readouterr().err
    assert said in message
    assert "hunter2" not in message
