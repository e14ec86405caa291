import gzip
import os
import stat
import threading

import pytest

from mastermerge.errors import OutputError
from mastermerge.writing.output import open_output


def write(path, data=b"masters"):
    with open_output(str(path)) as stream:
        stream.write(data)


def test_a_new_file_has_ordinary_permissions_and_no_temporary_file_stays(tmp_path):
    write(tmp_path / "out.mrc")
    (tmp_path / "plain").touch()
    assert (tmp_path / "out.mrc").stat().st_mode == (tmp_path / "plain").stat().st_mode
    assert sorted(os.listdir(tmp_path)) == ["out.mrc", "plain"]


@pytest.mark.parametrize("name", ["out.mrc", "out.mrc.gz"])
@pytest.mark.parametrize("failure", [KeyboardInterrupt, FileNotFoundError])
def test_a_failed_run_leaves_the_earlier_file_and_nothing_else(name, failure, tmp_path):
    (tmp_path / name).write_bytes(b"earlier")
    with pytest.raises(failure), open_output(str(tmp_path / name)) as stream:
        stream.write(b"half" * 1_000_000)
        raise failure
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {name: b"earlier"}


def test_a_name_in_gz_is_gzipped(tmp_path):
    write(tmp_path / "out.gz")
    assert gzip.decompress((tmp_path / "out.gz").read_bytes()) == b"masters"


def test_a_link_stays_a_link_and_its_target_keeps_its_permissions(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    write(link)
    assert (link.is_symlink(), target.read_bytes(), stat.S_IMODE(target.stat().st_mode)) == (True, b"masters", 0o600)


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    writer = threading.Thread(target=write, args=[pipe])
    writer.start()
    assert pipe.read_bytes() == b"masters"
    writer.join()
    assert pipe.is_fifo()


def test_a_dash_is_standard_output(capsysbinary):
    write("-")
    assert capsysbinary.readouterr().out == b"masters"


@pytest.mark.parametrize(("name", "cause"), [("gone/out.mrc", "folder does not exist"), ("", "it is a folder")])
def test_an_impossible_output_is_refused_with_the_cause(name, cause, tmp_path):
    with pytest.raises(OutputError, match=cause):
        write(tmp_path / name)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs the device that is always full")
def test_a_full_disk_is_named():
    with pytest.raises(OutputError, match="the disk is full"):
        write("/dev/full")
