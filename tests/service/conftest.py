import pytest

from tests.service.servers import running_elasticsearch, running_redis


@pytest.fixture(scope="session")
def redis_server():
    with running_redis() as server:
        yield server


@pytest.fixture
def redis(redis_server):
    redis_server.client.flushall()
    return redis_server


@pytest.fixture(scope="session")
def elasticsearch_server():
    with running_elasticsearch() as server:
        yield server


@pytest.fixture
def elasticsearch(elasticsearch_server):
    yield elasticsearch_server
    elasticsearch_server.delete_indices()
