"""The server as RFC 9110 and 9112 see it, byte for byte."""

import gzip
import io
import json
import socket
from contextlib import suppress
from email.utils import format_datetime, parsedate_to_datetime
from http.client import parse_headers
from types import SimpleNamespace

import pytest
from harness import OPERATOR
from schemas import check_message

HOST = "Host: localhost\r\n"
POST = f"POST /api/v1/tokens HTTP/1.1\r\n{HOST}Authorization: Bearer {OPERATOR}\r\n"
CHUNKED = f"{POST}Transfer-Encoding: chunked\r\n\r\n"
BODY = '{"name":"ada"}'
CHUNKS = f"e\r\n{BODY}\r\n0\r\n\r\n"
UPGRADE = "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Key: " + "A" * 22 + "==\r\n"
SITE = "https://class.example"


def exchange(server, *pieces):
    """Sends the pieces, and gives each response that comes before the connection closes."""
    with server.plain_socket() as link:
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with suppress(ConnectionError):
            for piece in pieces:
                link.sendall(piece.encode())
            link.shutdown(socket.SHUT_WR)
        received = io.BytesIO(link.makefile("rb").read())
    responses = []
    while line := received.readline():
        headers = parse_headers(received)
        body = received.read(int(headers.get("Content-Length", 0)))
        responses.append(SimpleNamespace(status=int(line.split()[1]), headers=headers, body=body))
    return responses


def ask(server, target, method="GET", **headers):
    lines = "".join(f"{name.replace('_', '-')}: {value}\r\n" for name, value in headers.items())
    (response,) = exchange(server, f"{method} {target} HTTP/1.1\r\n{HOST}{lines}\r\n")
    return response


REFUSALS = {
    "no host": ("GET / HTTP/1.1\r\n\r\n", 400),
    "no host beside an absolute target": ("GET http://localhost/ HTTP/1.1\r\n\r\n", 400),
    "two hosts": (f"GET / HTTP/1.1\r\n{HOST}{HOST}\r\n", 400),
    "broken host": ("GET / HTTP/1.1\r\nHost: local host\r\n\r\n", 400),
    "host with a user": ("GET / HTTP/1.1\r\nHost: me@localhost\r\n\r\n", 400),
    "space before a colon": ("GET / HTTP/1.1\r\nHost : localhost\r\n\r\n", 400),
    "foreign target": (f"GET http://other.example/ HTTP/1.1\r\n{HOST}\r\n", 403),
    "target with a user": (f"GET http://me@localhost/ HTTP/1.1\r\n{HOST}\r\n", 400),
    "target without a host": (f"GET http:///healthz HTTP/1.1\r\n{HOST}\r\n", 400),
    "https without TLS": (f"GET https://localhost/ HTTP/1.1\r\n{HOST}\r\n", 421),
    "star for GET": (f"GET * HTTP/1.1\r\n{HOST}\r\n", 400),
    "unknown method": (f"BREW / HTTP/1.1\r\n{HOST}\r\n", 501),
    "tunnel": (f"CONNECT localhost:80 HTTP/1.1\r\n{HOST}\r\n", 501),
    "later version": (f"GET / HTTP/2.0\r\n{HOST}\r\n", 505),
    "no version": (f"GET / FTP/1.1\r\n{HOST}\r\n", 400),
    "length, then chunks": (f"{POST}Content-Length: 5\r\nTransfer-Encoding: chunked\r\n\r\n", 400),
    "coding, then length": (
        f"{POST}Transfer-Encoding: gzip\r\nContent-Length: 14\r\n\r\n{BODY}",
        400,
    ),
    "two lengths": (f"{POST}Content-Length: 14\r\nContent-Length: 15\r\n\r\n{BODY}", 400),
    "coding without chunks": (f"GET / HTTP/1.1\r\n{HOST}Transfer-Encoding: gzip\r\n\r\n", 400),
    "unknown coding": (f"{POST}Transfer-Encoding: gzip, chunked\r\n\r\n{CHUNKS}", 501),
    "chunks in HTTP/1.0": (CHUNKED.replace("1.1", "1.0") + CHUNKS, 400),
    "long address": (f"GET /{'a' * 17000} HTTP/1.1\r\n{HOST}\r\n", 414),
    "long header": (f"GET / HTTP/1.1\r\n{HOST}A: {'a' * 17000}\r\n\r\n", 431),
    "many headers": (f"GET / HTTP/1.1\r\n{HOST}" + "A: b\r\n" * 3000 + "\r\n", 431),
    "long extension": (f"{CHUNKED}e;{'a' * 17000}\r\n{BODY}\r\n0\r\n\r\n", 413),
    "many extensions": (CHUNKED + f"1;{'a' * 1000}\r\n \r\n" * 99 + CHUNKS, 413),
    "padded chunk size": (CHUNKED + "0" * 17000 + CHUNKS, 413),
    "long trailer": (f"{CHUNKED}{CHUNKS[:-2]}A: {'a' * 70000}\r\n\r\n", 413),
    "many trailers": (CHUNKED + CHUNKS[:-2] + "A: b\r\n" * 3000 + "\r\n", 413),
    "too many chunks": (CHUNKED + "1\r\n \r\n" * 65537 + CHUNKS, 413),
}


@pytest.mark.parametrize("fault", REFUSALS)
def test_a_faulty_request_is_refused_and_nothing_after_it_is_read(server, fault):
    request, status = REFUSALS[fault]
    (response,) = exchange(server, request, f"GET /healthz HTTP/1.1\r\n{HOST}\r\n")
    assert response.status == status and response.headers["Connection"] == "close"
    assert check_message(json.loads(response.body))["type"] == "error"


@pytest.mark.parametrize(
    "start, filler, status",
    [
        ("GET /", "a" * 1000, 414),
        ("GET / HTTP/1.1\r\nA", ": " + "b" * 1000 + "\r\nA", 431),
        (f"{CHUNKED}1;", "a" * 1000, 413),
        (f"{CHUNKED}0\r\n", "A: b\r\n" * 170, 413),
    ],
    ids=["address", "headers", "extension", "trailers"],
)
def test_what_never_ends_is_refused_early(server, start, filler, status):
    assert [response.status for response in exchange(server, start, *[filler] * 40)] == [status]


def test_a_body_may_come_a_byte_at_a_time(server):
    chunks = "".join(f"1\r\n{byte}\r\n" for byte in BODY.ljust(65536))
    (response,) = exchange(server, f"{CHUNKED}{chunks}0;last\r\nA: b\r\n\r\n")
    assert response.status == 201


def test_a_trailer_is_not_a_header(server):
    head = f"POST /api/v1/tokens HTTP/1.1\r\n{HOST}Transfer-Encoding: chunked\r\n\r\n"
    (response,) = exchange(server, f"{head}{CHUNKS[:-2]}Authorization: Bearer {OPERATOR}\r\n\r\n")
    assert response.status == 401


def test_pipelined_requests_are_answered_in_order(server):
    post = f"{POST}Content-Length: 14\r\n\r\n{BODY}\r\n"
    pair = f"GET /healthz HTTP/1.1\r\n{HOST}\r\nGET /none HTTP/1.1\r\n{HOST}\r\n"
    statuses = [response.status for response in exchange(server, post + pair * 300)]
    assert statuses == [201] + [200, 404] * 300


def test_an_absolute_target_overrides_the_host(server):
    def status(target, more=""):
        request = f"GET {target} HTTP/1.1\r\nHost: other.example\r\n{more}\r\n"
        return exchange(server, request)[0].status

    assert status("HTTP://localhost") == status(f"{server.url}/api/v1/bots?limit=1") == 200
    assert status(f"{server.url}/api/v1/bots?limit=0") == 400
    assert status(server.url, f"Origin: {server.url}\r\n") == 200
    assert status(server.url, "Origin: http://other.example\r\n") == 403


def test_any_well_formed_host_can_be_allowed(serve):
    server = serve("--allow-host", "192.0.2.1.example")
    for host in ["192.0.2.1.example:80", "[::1]:80", "127.0.0.1", "localhost:"]:
        assert server.request("GET", "/", Host=host, Origin=f"http://{host}").status == 200, host
    for host, status in [("192.0.2.2.example", 403), ("[other.example]", 400), ("[::1]x", 400)]:
        assert server.request("GET", "/", Host=host).status == status, host


def test_http_1_0_needs_no_host_stays_open_if_it_asks_and_gets_no_100(server):
    kept = "GET /healthz HTTP/1.0\r\nConnection: keep-alive\r\nExpect: 100-continue\r\n\r\n"
    responses = exchange(server, kept + "GET /healthz HTTP/1.0\r\n\r\n" * 2)
    assert [(response.status, response.headers["Connection"]) for response in responses] == [
        (200, "keep-alive"),
        (200, "close"),
    ]


def test_every_response_has_a_date_and_426_names_the_upgrade(server):
    def handshake(version):
        request = f"GET /ws HTTP/1.1\r\n{HOST}{UPGRADE}Sec-WebSocket-Version: {version}\r\n\r\n"
        return exchange(server, request)[0]

    responses = [ask(server, target) for target in ["/", "/none", "%", "/ws"]]
    responses += [handshake(8), handshake(13)]
    assert [response.status for response in responses] == [200, 404, 400, 426, 426, 101]
    for response in responses:
        date = response.headers["Date"]
        assert format_datetime(parsedate_to_datetime(date), usegmt=True) == date
    for response in responses[3:]:
        assert response.headers["Upgrade"] == "websocket"
        assert "upgrade" in response.headers["Connection"]


def test_options_lists_the_methods_and_head_leaves_the_body_out(server):
    options = ask(server, "/api/v1/matches", "OPTIONS")
    assert options.status == 204 and options.headers["Allow"] == "GET, HEAD, OPTIONS, POST"
    assert "Content-Length" not in options.headers
    assert ask(server, "*", "OPTIONS").status == 204
    assert ask(server, "/api/v1/none", "OPTIONS").status == 404
    head = ask(server, "/", "HEAD")
    assert head.body == b"" and int(head.headers["Content-Length"]) == len(ask(server, "/").body)


def test_an_unmet_condition_changes_nothing(server):
    server.new_token("ada")
    operator = {"Authorization": f"Bearer {OPERATOR}"}
    assert ask(server, "/", If_Match='"other"').status == 412
    for condition, status in [('"other"', 412), ("*", 200)]:
        revoked = ask(server, "/api/v1/tokens/ada", "DELETE", If_Match=condition, **operator)
        assert revoked.status == status


@pytest.mark.parametrize("path", ["/", "/main.js", "/main.css", "/api/v1/openapi.json"])
def test_a_file_comes_compressed_and_only_once(server, path):
    plain, packed = ask(server, path), ask(server, path, Accept_Encoding="gzip")
    assert gzip.decompress(packed.body) == plain.body and len(packed.body) < len(plain.body)
    tag = packed.headers["ETag"]
    assert ask(server, path, If_None_Match=tag).body == plain.body
    for known in [tag, f'"other", W/{tag}', "*"]:
        again = ask(server, path, Accept_Encoding="gzip", If_None_Match=known)
        assert (again.status, again.body, again.headers["ETag"]) == (304, b"", tag)
        assert again.headers["Vary"] == plain.headers["Vary"] == "Accept-Encoding, Origin"


def test_gzip_goes_by_the_weights(server):
    wanted = ["br, GZIP", "*", "x-gzip", "gzip ; Q=0.001", "identity;q=0.5, *;q=0.6", "*;q=0, gzip"]
    unwanted = ["", "br", "gzipped", "gzip;q=0.000", "*, gzip;q=0", "gzip;q=0.5, identity"]
    for accepted in wanted + unwanted:
        coding = ask(server, "/", Accept_Encoding=accepted).headers["Content-Encoding"]
        assert coding == ("gzip" if accepted in wanted else None), accepted


def test_only_an_allowed_site_gets_cors_headers(serve):
    server = serve("--allow-origin", SITE)
    asked = {"Access_Control_Request_Method": "DELETE", "Access_Control_Request_Headers": "a,b"}
    granted = ask(server, "/api/v1/tokens/ada", "OPTIONS", Origin=SITE, **asked)
    assert granted.status == 204 and granted.headers["Access-Control-Allow-Origin"] == SITE
    assert granted.headers["Access-Control-Allow-Methods"] == "DELETE"
    assert granted.headers["Access-Control-Allow-Headers"] == "a,b"
    refused = ask(server, "/api/v1/tokens/ada", "OPTIONS", Origin=f"{SITE}.net", **asked)
    assert refused.status == 403
    for response in [refused, ask(server, "/healthz")]:
        assert response.headers["Vary"] == "Origin"
        assert not any(name.startswith("Access-Control") for name in response.headers)


def test_an_allowed_site_can_read_that_the_server_is_full(serve):
    server = serve("--allow-origin", "*", "--guest-connections", 1)
    server.greet()
    response = ask(server, "/healthz", Origin=SITE)
    assert response.status == 503 and response.headers["Access-Control-Allow-Origin"] == SITE
