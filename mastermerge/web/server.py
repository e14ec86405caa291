"""Listening on a port, and running the application there."""

import errno
import socket

import uvicorn
from fastapi import FastAPI

from mastermerge.errors import MastermergeError, UsageError

_SECONDS_TO_FINISH = 10


def listen(host: str, port: int) -> socket.socket:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except (socket.gaierror, UnicodeError):
        raise UsageError(f"There is no host {host!r}; give --host an address of this machine, or 0.0.0.0.") from None
    family, *_, place = min(found, key=lambda entry: entry[0] != socket.AF_INET)
    try:
        listener = socket.create_server(place, family=family, backlog=1024)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            cause = "another program is using it; stop that, or choose another with --port"
        elif error.errno == errno.EACCES:
            cause = "it is reserved; choose one above 1023 with --port"
        else:
            cause = "that is no address of this machine; check --host"
        raise MastermergeError(f"Cannot listen on port {port} of {host}: {cause}.") from error
    # Otherwise each small answer waits 40 ms for the acknowledgement of its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if listener.family == socket.AF_INET6 else f"http://{host}:{port}"


def server_for(app: FastAPI) -> uvicorn.Server:
    """Start it with `.run([listener])`."""
    config = uvicorn.Config(
        app, log_level="warning", server_header=False, ws="none", timeout_graceful_shutdown=_SECONDS_TO_FINISH
    )
    return uvicorn.Server(config)
