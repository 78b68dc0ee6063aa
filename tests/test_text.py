import pytest

from chtcore.support.checks import InputError
from chtcore.support.text import decode

TABLE = "name,f,g1\n{},1,0\n"


@pytest.mark.parametrize("rows", [1, 500])
@pytest.mark.parametrize("label", ["beam", "Café", "Балка", "钢梁", "😀"])
def test_unicode_is_read_without_a_note(label, rows):
    text = TABLE.format(label) * rows
    for encoding in ("utf-8", "utf-16-le", "utf-16-be"):
        assert decode(text.encode(encoding), 10**6) == (text, [])
    for encoding in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"):
        assert decode(f"\ufeff{text}".encode(encoding), 10**6, "cp1250") == (text, [])


@pytest.mark.parametrize("text", [TABLE.format("Café"), "f;g\n1°;2±3µ €½\n", "é"])
def test_western_text_is_read_with_a_note_however_odd_its_signs(text):
    read, (note,) = decode(text.encode("cp1252"), 100)
    assert read == text and "Windows-1252" in note


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (TABLE.format("Балка").encode("cp1251"), "Line 2 .* code page"),
        (TABLE.format("梁柱").encode("gbk"), "Line 2 .* code page"),
        (TABLE.format("はり").encode("shift_jis"), "Line 2 .* code page"),
        (TABLE.format("ťa").encode("cp1250"), "Line 2 .* code page"),
        (TABLE.format("é").encode() + b"caf\xe9", "Line 3 .* code page"),
        (TABLE.encode("utf-8-sig") + b"caf\xe9", "Line 3 is not valid utf-8"),
        (TABLE.encode("utf-16")[:-1], "cut short"),
        (TABLE.encode() + b"\0", "not plain text"),
    ],
)
def test_what_would_be_garbled_is_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        decode(data, 100)
