"""Files as people really save them."""

import io
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from dispatch.sheets import grid
from tests.dispatch.sheets.files import checked, faults, rows, workbook

pytestmark = pytest.mark.django_db

PLAIN = "name,lat,lon\nโรงงานน้ำพอง,16.7,102.8\nคลังขอนแก่น,16.43,102.82\n"
SITES = [("โรงงานน้ำพอง", 16.7, 102.8), ("คลังขอนแก่น", 16.43, 102.82)]
CELLS = [["name", "lat", "lon"], *SITES]


def sites(content, **options):
    return rows("sites", content, "name", "lat", "lon", site_kind="depot", **options)


def refusal(content, **options):
    (fault,) = faults("sites", content, site_kind="depot", **options)
    return fault


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp874"]
)
def test_encodings(encoding):
    assert sites(PLAIN.encode(encoding)) == SITES


@pytest.mark.parametrize(
    ("name", "page"),
    [("São João", "cp1252"), ("Łódź Kraków", "cp1250"), ("Склад Тверь", "cp1251"), ("Αθήνα", "cp1253")],
)
def test_windows_code_pages(name, page):
    assert sites(f"name\n{name}".encode(page)) == [(name, None, None)]


def test_an_unclear_code_page_is_asked_for():
    content = "name\nLiège".encode("cp1252")
    fault = refusal(content)
    assert fault.option == "encoding"
    assert "“Liège” (" in fault.message
    assert sites(content, encoding="cp1252") == [("Liège", None, None)]
    assert "not an encoding" in refusal(content, encoding="klingon").message


def test_one_stray_byte_does_not_turn_utf8_into_a_code_page():
    assert refusal(PLAIN.encode() + b"Caf\xe9,16,102\n").row == 4


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", " , ").replace("\n", "\r"),
        "sep=|\n" + PLAIN.replace(",", "|"),
        "Sites, north, 2026\nBy Ops, Khon Kaen\n\n" + PLAIN.replace(",", ";").replace(".", ",") + ";;\n",
        "Site\n" + PLAIN.replace("\n", ",extra\n\n"),
        PLAIN.replace("name,lat,lon", "Site Name ,LATITUDE (deg),lng"),
        PLAIN.replace("name,lat,lon", "ชื่อ,ละติจูด,ลองจิจูด"),
        PLAIN + "Total,33.13,205.62\n",
        'Name,GPS\nโรงงานน้ำพอง,"16.7, 102.8"\nคลังขอนแก่น,"16.43,102.82"',
    ],
)
def test_layouts(text):
    assert sites(text) == SITES


def test_columns_are_picked_where_they_are_not_recognised():
    text = PLAIN.replace("name", "TAMBON_T")
    assert "“TAMBON_T”, “lat”, “lon”" in refusal(text).message
    assert sites(text, columns={"name": "tambon_t"}) == SITES
    assert "no column “TAMBON”" in refusal(text, columns={"name": "TAMBON"}).message


def test_two_columns_that_could_be_one_thing_are_not_guessed_between():
    text = "name,lat,lat,lon\nA,1,16,102"
    assert "“lat [B]”, “lat [C]”" in refusal(text).message
    assert sites(text, columns={"lat": "lat [C]"}) == [("A", 16, 102)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        ("name,lat,lon\n", "no rows"),
        ('name,lat,lon\n"A,16,102\nB,16,102\n', "Row 2 has a quotation mark"),
        ("name,lat,lon\nA,16,4,102,8\n", "more cells than the header"),
        ("name,lat,lon\nA,#REF!,102\n", "spreadsheet error"),
        (b"\xd0\xcf\x11\xe0rest", "old .xls"),
        (b"%PDF-1.7", "not a CSV or XLSX"),
        (workbook(a=CELLS)[:900], "damaged"),
        (workbook(a=[["name"], ["=1+1"]]), "formula has no saved result"),
    ],
    ids=range(9),
)
def test_a_broken_file_gets_its_cause(content, cause):
    assert cause in refusal(content).message


def test_the_sheet_is_found_by_its_name_or_its_columns():
    assert (
        sites(workbook(Notes=[["Read me"]], Data=[["Our sites"], [], *([None, *row] for row in CELLS)]))
        == SITES
    )
    assert sites(workbook(Drivers=[["name"], ["Lek"]], Sites=CELLS)) == SITES
    both = workbook(North=CELLS, South=[["name"], ["Hat Yai"]])
    assert refusal(both).option == "sheet"
    assert sites(both, sheet="north") == SITES


def test_a_workbook_that_unpacks_to_too_much_is_refused():
    content = io.BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * (grid.MAX_UNPACKED_MB * grid.MB + 1))
    assert "Unpacked, the workbook is larger than 30 MB" in refusal(content.getvalue()).message


def test_size_limits():
    assert "larger than 5 MB" in refusal(b"a" * (5 * grid.MB + 1)).message
    assert "50,000 rows" in refusal("name\n" + "A\n" * 50_001).message
    assert "500 columns" in refusal("name" + ",x" * 500).message
    assert len(checked("sites", "name" + ",z" * 499 + "\nA,1", site_kind="depot").report.entries) == 1
