import pytest

from tests.spreadsheets.files import cells_of, projects, read, refused, warned


def test_a_late_first_accent():
    text = "Description,Risk,2027\n" + "plain,1,12\n" * 8000 + "Estação,1,12\n"
    reading = read(text.encode("cp1252"))
    assert reading.problem.projects[-1].description == "Estação"
    assert warned(reading, "Windows-1252")


def test_rows_pasted_together_from_two_encodings():
    data = "Description,Risk,2027\nEstação,1,12\n".encode() + "São,1,12\n".encode("cp1252")
    assert [project.description for project in projects(data)] == ["Estação", "São"]


def test_a_named_encoding():
    assert projects("Description,Risk,2027\nŁódź,1,12\n".encode("cp1250"), encoding="cp1250")[0].description == "Łódź"
    assert "no text encoding" in str(refused("a,b", encoding="klingon"))


@pytest.mark.parametrize(
    ("opening", "encoding", "text"),
    [
        ('<meta charset="windows-1250">', "cp1250", "Łódź"),
        ('<meta http-equiv=Content-Type content="text/html; charset=iso-8859-1">', "cp1252", "5 €"),
        ('<?xml version="1.0" encoding="iso-8859-2"?>', "iso8859-2", "Łódź"),
        ('<meta charset="iso-8859-1">', "utf-8", "Estação"),
        ('<meta charset="klingon">', "cp1252", "Estação"),
        ('<meta charset="utf-8">', "cp1252", "Estação"),
    ],
)
def test_a_declared_encoding_counts_where_it_fits(opening, encoding, text):
    assert cells_of(f"{opening}<table><td>{text}</table>".encode(encoding)) == {"A1": text}


@pytest.mark.parametrize(("encoding", "text"), [("gbk", "更换变压器"), ("cp1250", "Łódź"), ("cp1251", "Замена насоса")])
def test_a_guessed_code_page_names_the_way_to_choose_one(encoding, text):
    data = f"Description,Risk,2027\n{text},1,12\n".encode(encoding)
    assert warned(read(data), "a guess", "--encoding")
    assert projects(data, encoding=encoding)[0].description == text
