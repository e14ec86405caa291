"""Connecting to PostgreSQL, whatever its defaults are.

Every setting lasts for one transaction. Behind PgBouncer, the next transaction on a connection is another client's.
"""

import os
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event

from mastermerge.errors import StoreError

_KEPT_CONNECTIONS = 5
SECONDS_FOR_A_CONNECTION = 60
# With these, each side notices within a minute that the other's machine is gone.
_OUR_SIDE = {"keepalives_idle": "30", "keepalives_interval": "10", "keepalives_count": "3", "tcp_user_timeout": "60000"}
_SERVER_SIDE = {"tcp_keepalives_idle": 30, "tcp_keepalives_interval": 10, "tcp_keepalives_count": 3}
# During a first load the statistics say that the tables are small, so the planner would read them whole.
_PLANNER = {"enable_seqscan": "off", "jit": "off", "max_parallel_workers_per_gather": 0}
_SIGNS_OF_LIFE_IN_A_LEASE = 5
LOCK_NOT_AVAILABLE, _DEADLOCK_DETECTED, _UNIQUE_VIOLATION = "55P03", "40P01", "23505"
CONFLICTS = (LOCK_NOT_AVAILABLE, _DEADLOCK_DETECTED, _UNIQUE_VIOLATION)
"""The errors that come when two transactions want the same row."""


def process_name() -> str:
    return f"process {os.getpid()} on {socket.gethostname()}"


def new_engine(url: URL, most_connections: int) -> Engine:
    kept = min(_KEPT_CONNECTIONS, most_connections)
    try:
        engine = create_engine(
            url.update_query_dict({"connect_timeout": "10", **_OUR_SIDE, **url.query}),
            connect_args={"prepare_threshold": None, "client_encoding": "utf8"},
            # A writer must see what was committed while it waited for the lock.
            isolation_level="READ COMMITTED",
            pool_pre_ping=True,
            pool_size=kept,
            max_overflow=most_connections - kept,
            pool_timeout=SECONDS_FOR_A_CONNECTION,
        )
    except ImportError as error:
        raise StoreError("PostgreSQL needs the extra 'postgresql': pip install '.[postgresql]'.") from error

    @event.listens_for(engine, "do_connect")
    def give_name(_dialect: Any, _record: Any, _arguments: Any, options: dict[str, Any]) -> None:
        # Not sooner, as the process may have been forked.
        options["application_name"] = f"{url.query.get('application_name', 'mastermerge')} {process_name()}"

    @event.listens_for(engine, "connect")
    def require_utf8(connection: Any, _: Any) -> None:
        if (encoding := connection.info.parameter_status("server_encoding")) != "UTF8":
            raise StoreError(
                f"The database {url.database} has the encoding {encoding}, and catalogues need UTF8. Make another with "
                "'createdb --encoding UTF8 --template template0 --locale C NAME'. "
                "If this one holds a catalogue, move that with pg_dump and pg_restore."
            )

    return engine


def settings(connection: Connection, silence: float = 0) -> str:
    """The statements that begin a transaction. The server ends it if we are silent for `silence` seconds, or never."""
    values = {**_PLANNER, **_SERVER_SIDE, "idle_in_transaction_session_timeout": int(silence * 1000)}
    if (connection.dialect.server_version_info or ()) >= (17,):
        values["transaction_timeout"] = 0
    return "; ".join(f"SET LOCAL {name} = {value}" for name, value in values.items())


def error_code(error: BaseException) -> str | None:
    """Of the driver's error, whether or not SQLAlchemy has wrapped it."""
    return getattr(getattr(error, "orig", error), "sqlstate", None)


@contextmanager
def showing_life(connection: Connection, silence: float, *, writes: bool = True) -> Iterator[None]:
    """Keep the open transaction from falling silent, for as long as this process runs and can reach the server."""
    driver: Any = connection.connection.driver_connection
    turn, ended = copying_turn(connection), threading.Event()
    errors: list[Exception] = []

    def show() -> None:
        try:
            while not ended.wait(silence / _SIGNS_OF_LIFE_IN_A_LEASE):
                with turn:
                    driver.execute("SELECT 1")
        except Exception as error:
            errors.append(error)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()
    if errors and writes:
        raise errors[0]  # It has spoilt the transaction, whose commit would be a rollback without a word.
    if errors:
        connection.invalidate()


def copying_turn(connection: Connection) -> threading.Lock:
    """The driver lets threads share a connection, but not all its versions make them wait for the end of a COPY."""
    turn: threading.Lock = connection.info.setdefault("turn", threading.Lock())
    return turn
