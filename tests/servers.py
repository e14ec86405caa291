"""Throwaway servers on loopback. One that is missing is a failure, never a skip."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from itertools import count
from pathlib import Path

# PostgreSQL and Elasticsearch refuse to run as root.
AS_USER = {"user": "nobody", "group": "nogroup", "extra_groups": []} if os.geteuid() == 0 else {}


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def server_folder(name):
    with tempfile.TemporaryDirectory(prefix=f"mastermerge-{name}-", ignore_cleanup_errors=True) as folder:
        if AS_USER:
            shutil.chown(folder, AS_USER["user"])
        yield Path(folder)


class PostgreSQL:
    password = "a-secret-for-tests"

    def __init__(self, folder, durable=False, options=""):
        if not shutil.which("pg_config"):
            raise RuntimeError("PostgreSQL is not installed; on Debian, install the package postgresql.")
        self.programs = Path(subprocess.check_output(["pg_config", "--bindir"], text=True).strip())
        self.folder = folder
        self.port = free_port()
        self.options = f"-p {self.port} -k {folder} -c listen_addresses=127.0.0.1 -c fsync={'on' if durable else 'off'}"
        self.options += f" {options}"
        self.numbers = count(1)
        (folder / "password").write_text(self.password)
        self._run("initdb", "-U", "mastermerge", "-E", "UTF8", "--no-locale", "-N", "-A", "md5", "--pwfile", "password")

    def start(self):
        self._run("pg_ctl", "-w", "-l", "log", "-o", self.options, "start")

    def stop(self, mode="immediate"):
        self._run("pg_ctl", "-w", "-m", mode, "stop")

    def url(self, database):
        return f"postgresql://mastermerge:{self.password}@127.0.0.1:{self.port}/{database}"

    def new_database(self):
        """The URL of an empty database."""
        import psycopg

        name = f"test{next(self.numbers)}"
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def _run(self, program, *arguments):
        command = [self.programs / program, "-D", self.folder / "data", *arguments]
        subprocess.run(command, cwd=self.folder, check=True, stdout=subprocess.DEVNULL, **AS_USER)


@contextmanager
def running_postgresql(durable=False, options=""):
    with server_folder("postgresql") as folder:
        server = PostgreSQL(folder, durable, options)
        server.start()
        try:
            yield server
        finally:
            server.stop()
