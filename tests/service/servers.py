"""Throwaway Redis, PgBouncer and Elasticsearch servers on loopback. One that is missing is a failure, never a skip."""

import fcntl
import os
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

from tests.servers import AS_USER, free_port, server_folder

ELASTICSEARCH_VERSION = "8.19.4"


def wait_for(condition, what, seconds=120, pause=0.02):
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"Waited in vain for {what}.")
        time.sleep(pause)
    return value


def _program(name, package):
    if not (path := shutil.which(name) or shutil.which(name, path="/usr/sbin")):
        raise RuntimeError(f"{name} is not installed; on Debian, install the package {package}.")
    return path


class _Server:
    process = None

    def _launch(self, command, answers, **options):
        log = self.folder / "log"
        with log.open("ab") as output:
            self.process = subprocess.Popen(command, cwd=self.folder, stdout=output, stderr=output, **options)
        wait_for(lambda: self.process.poll() is not None or answers(), f"{command[0]} to answer", 300, pause=0.2)
        if self.process.poll() is not None:
            raise RuntimeError(f"{command[0]} did not start:\n{log.read_text()[-3000:]}")

    def stop(self):
        if self.process:
            self.process.terminate()
            self.process.wait()
            self.process = None

    @contextmanager
    def stopped(self):
        self.stop()
        try:
            yield
        finally:
            self.start()


class Redis(_Server):
    password = "a-secret-for-redis"

    def __init__(self, folder, options=("--requirepass", password)):
        import redis

        self.folder, self.options, self.port = folder, options, free_port()
        self.url = f"redis://:{self.password}@127.0.0.1:{self.port}/0"
        self.client = redis.Redis.from_url(self.url)

    def start(self):
        place = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self._launch([_program("redis-server", "redis-server"), *self.options, *place], self._answers)

    def _answers(self):
        import redis

        try:
            return self.client.ping()
        except redis.ConnectionError:
            return False


class TlsRedis(Redis):
    """It speaks only TLS, with a certificate for 127.0.0.1 that it has signed itself."""

    def __init__(self, folder):
        import redis

        super().__init__(folder)
        self.certificate = folder / "certificate.pem"
        subject = ["-subj", "/CN=127.0.0.1", "-addext", "subjectAltName=IP:127.0.0.1"]
        key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-keyout", "key.pem"]
        making = [_program("openssl", "openssl"), "req", "-x509", *key, *subject, "-out", self.certificate]
        subprocess.run(making, cwd=folder, check=True, capture_output=True)
        self.url = self.url.replace("redis://", "rediss://")
        self.client = redis.Redis.from_url(self.url, ssl_ca_certs=str(self.certificate))

    def start(self):
        place = ["--bind", "127.0.0.1", "--port", "0", "--tls-port", str(self.port), "--save", ""]
        tls = ["--tls-cert-file", self.certificate, "--tls-key-file", "key.pem", "--tls-auth-clients", "no"]
        self._launch([_program("redis-server", "redis-server"), *self.options, *place, *tls], self._answers)


class PgBouncer(_Server):
    """In transaction mode. It hands out its connections to the server in turn, so a client seldom gets the same one."""

    def __init__(self, folder, postgresql):
        self.folder, self.port, self.behind = folder, free_port(), postgresql.port
        (folder / "users").write_text(f'"mastermerge" "{postgresql.password}"\n')
        (folder / "pgbouncer.ini").write_text(
            f"[databases]\n* = host=127.0.0.1 port={self.behind}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {self.port}\nunix_socket_dir =\n"
            "auth_type = md5\nauth_file = users\npool_mode = transaction\nserver_round_robin = 1\n"
        )

    def before(self, location):
        return location.replace(f":{self.behind}/", f":{self.port}/")

    def start(self):
        self._launch([_program("pgbouncer", "pgbouncer"), "pgbouncer.ini"], self._answers, **AS_USER)

    def _answers(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


class Elasticsearch(_Server):
    """With `secure` it speaks TLS, and asks for the password of the user elastic."""

    password = "a-secret-for-elastic"

    def __init__(self, folder, secure=False, settings=(), brief=True):
        """`brief` tunes Java for starting quickly rather than for running long."""
        import elasticsearch

        self.folder, self.port, self.brief = folder, free_port(), brief
        self.home = folder / f"elasticsearch-{ELASTICSEARCH_VERSION}"
        self.url = f"{'https' if secure else 'http'}://127.0.0.1:{self.port}"
        self.certificate = self.home / "config/certificate.pem"
        self.settings = {
            "discovery.type": "single-node",
            "network.host": "127.0.0.1",
            "http.port": self.port,
            "transport.port": free_port(),
            "cluster.routing.allocation.disk.threshold_enabled": "false",
            "xpack.security.enabled": str(secure).lower(),
            "path.repo": folder / "snapshots",
            **dict(settings),
        }
        subprocess.run([_program("unzip", "unzip"), "-q", _distribution(), "-d", folder], check=True)
        if AS_USER:
            subprocess.run(["chown", "-R", AS_USER["user"], folder], check=True)
        if secure:
            self._secure()
        signing_in = {"basic_auth": ("elastic", self.password), "ca_certs": str(self.certificate)} if secure else {}
        self.client = elasticsearch.Elasticsearch(self.url, request_timeout=60, max_retries=0, **signing_in)

    def start(self):
        options = [f"-E{name}={value}" for name, value in self.settings.items()]
        self._launch([self.home / "bin/elasticsearch", *options], self._answers, env=self._environment(), **AS_USER)

    def indices(self, pattern="*"):
        """Each index with its aliases."""
        found = self.client.indices.get_alias(index=pattern)
        return {index: sorted(own["aliases"]) for index, own in found.items()}

    def delete_indices(self, pattern="*"):
        for index in self.indices(pattern):
            # A worker that has noticed the loss may be deleting the same index.
            self.client.options(ignore_status=404).indices.delete(index=index, ignore_unavailable=True)

    def _answers(self):
        import elasticsearch

        try:
            return self.client.cluster.health(wait_for_status="yellow", timeout="5s")
        except (elasticsearch.TransportError, elasticsearch.ApiError):
            return False

    def _secure(self):
        subject = ["-subj", "/CN=127.0.0.1", "-addext", "subjectAltName=IP:127.0.0.1"]
        files = ["-keyout", self.home / "config/key.pem", "-out", self.certificate]
        self._run([_program("openssl", "openssl"), "req", "-x509", "-newkey", "rsa:2048", "-nodes", *subject, *files])
        self._run([self.home / "bin/elasticsearch-keystore", "add", "-fx", "bootstrap.password"], self.password)
        tls = {"enabled": "true", "key": "key.pem", "certificate": "certificate.pem"}
        self.settings |= {f"xpack.security.http.ssl.{name}": value for name, value in tls.items()}

    def _run(self, command, text=""):
        options = {"cwd": self.folder, "env": self._environment(), **AS_USER}
        subprocess.run(command, input=text.encode(), check=True, capture_output=True, **options)

    def _environment(self):
        java = Path(_program("java", "default-jre-headless")).resolve().parents[1]
        options = "-Xms512m -Xmx512m" + (" -XX:TieredStopAtLevel=1" if self.brief else "")
        return {"PATH": os.environ["PATH"], "ES_JAVA_HOME": str(java), "ES_JAVA_OPTS": options}


def _distribution():
    """Elastic's build for integration tests, fetched once into the user's cache."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "mastermerge")
    cache.mkdir(parents=True, exist_ok=True)
    archive = cache / f"elasticsearch-{ELASTICSEARCH_VERSION}.zip"
    with (cache / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not archive.exists():
            artifact = f"org.elasticsearch.distribution.integ-test-zip:elasticsearch:{ELASTICSEARCH_VERSION}:zip"
            fetch = ["-B", "-q", "dependency:copy", f"-Dartifact={artifact}", f"-DoutputDirectory={cache / 'partial'}"]
            subprocess.run([_program("mvn", "maven"), *fetch], cwd=cache, check=True)
            (cache / "partial" / archive.name).rename(archive)
    return archive


@contextmanager
def _running(kind, **options):
    with server_folder(kind.__name__.lower()) as folder:
        server = kind(folder, **options)
        try:
            server.start()
            yield server
        finally:
            server.stop()


def running_redis(**options):
    return _running(Redis, **options)


def running_elasticsearch(**options):
    return _running(Elasticsearch, **options)


def running_pgbouncer(**options):
    return _running(PgBouncer, **options)


def running_tls_redis():
    return _running(TlsRedis)
