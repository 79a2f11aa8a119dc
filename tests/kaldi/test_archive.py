import struct

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from support import ROOT, run

from inritsu.errors import InputError
from inritsu.kaldi.archive import archive_writer, kaldi_io, load_entry, read_scp
from inritsu.kaldi.specifiers import read_specified, write_specified

MATRIX = np.arange(12, dtype=np.float32).reshape(4, 3)
any_array = st.one_of(
    arrays(np.float32, array_shapes(max_dims=2), elements=st.floats(-1e6, 1e6, width=32)),
    arrays(np.int32, array_shapes(max_dims=1)),
)


@given(items=st.dictionaries(st.sampled_from(["a", "録音_1", "b|", "$x"]), any_array), text=st.booleans())
def test_round_trip(tmp_path_factory, items, text):
    folder = tmp_path_factory.mktemp("with space")
    write_specified(f"ark,scp{',t' * text}:{folder}/a.ark,{folder}/a.scp", items.items())
    for found in (read_scp(folder / "a.scp"), dict(read_specified(f"ark:cat '{folder}/a.ark' |"))):
        assert found.keys() == items.keys()
        for key, array in items.items():
            np.testing.assert_array_equal(found[key], array, strict=True)


def test_kaldi_io_reads_what_we_write(tmp_path):
    with archive_writer(tmp_path / "a.scp") as write:
        write("one", MATRIX)
    np.testing.assert_array_equal(dict(kaldi_io.read_mat_scp(str(tmp_path / "a.scp")))["one"], MATRIX)


def test_ranges_include_their_end(tmp_path):
    write_specified(f"ark:{tmp_path}/a.ark", [("k", MATRIX)])
    np.testing.assert_array_equal(load_entry(f"{tmp_path}/a.ark:2[1:2]"), MATRIX[1:3])
    np.testing.assert_array_equal(load_entry(f"{tmp_path}/a.ark:2[:,0:1]"), MATRIX[:, :2])


@pytest.mark.parametrize(
    ("kind", "body", "expected"),
    [
        (b"CM2 ", struct.pack("<4H", 0, 65535, 13107, 0), [[-1, 9], [1, -1]]),
        (b"CM3 ", bytes([0, 255, 51, 0]), [[-1, 9], [1, -1]]),
        # Each column's quantiles are -1, 1, 5 and 9, and its bytes follow one another.
        (b"CM ", struct.pack("<4H", 0, 13107, 39321, 65535) * 2 + bytes([32, 128, 192, 255]), [[0, 5], [3, 9]]),
    ],
)
def test_compressed_matrices(tmp_path, kind, body, expected):
    (tmp_path / "a.ark").write_bytes((b"k \0B" + kind + struct.pack("<ffii", -1, 10, 2, 2) + body) * 2)
    found = list(read_specified(f"ark:{tmp_path}/a.ark"))
    assert len(found) == 2
    np.testing.assert_allclose(found[1][1], expected, atol=1e-5)


def test_a_cut_archive_and_a_command_are_errors(tmp_path):
    with archive_writer(tmp_path / "a.scp") as write:
        write("one", MATRIX)
    (tmp_path / "a.ark").write_bytes((tmp_path / "a.ark").read_bytes()[:-8])
    with pytest.raises(InputError, match=r"a\.scp: one: .*damaged"):
        read_scp(tmp_path / "a.scp")["one"]
    with pytest.raises(InputError, match="never run"):
        load_entry(f"touch {tmp_path}/ran |")
    assert not (tmp_path / "ran").exists()


def test_copy_table_through_standard_streams():
    text = "k  [\n  1 2\n  3 4.5 ]\n"
    assert run(ROOT / "utils/copy_table.py", "ark:-", "ark,t:| cat", input=text).stdout == text
