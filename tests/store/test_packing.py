"""Stores that were written earlier depend on these very bytes."""

import pytest

from mastermerge.store.packing import compress, decompress, digest, pack_named, unpack_description, unpack_keys


def test_a_digest_stays_the_same():
    assert digest(b"mastermerge") == -1742780009125449124


@pytest.mark.parametrize(
    ("named", "stored", "unpack"),
    [
        (
            {"title": ("emma",), "shelf": ("a", "b")},
            "92c4089206a57368656c669291a4656d6d6192a161a162",
            unpack_description,
        ),
        ({"isbn": [-5, 7]}, "92c40291239192fb07", unpack_keys),
    ],
)
def test_descriptions_and_keys_keep_their_form(named, stored, unpack):
    assert pack_named(named).hex() == stored
    assert unpack(bytes.fromhex(stored)) == named


@pytest.mark.parametrize("lightly", [False, True])
def test_either_compression_is_read_back(lightly):
    data = b"\x1e  \x1faIncludes bibliographical references (p. 201-210) and index." * 9
    assert len(compress(data, lightly=lightly)) < len(data)
    assert decompress(compress(data, lightly=lightly)) == data
