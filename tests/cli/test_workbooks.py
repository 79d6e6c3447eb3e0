"""Workbooks, which are put together here from their parts."""

import gzip
import io
import struct
import zipfile

from harness import Case

ROWS = [["from", "to", "p"], ["Zürich", "a, b", 0.5], ["a, b", 7, 0.25], [7, "NA ", 0.125]]
EDGES = [["from", "to", "p"], ["a", "b", 0.5], ["b", "c", 0.25]]
STYLES = """<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/>
<numFmt numFmtId="165" formatCode="0.0 &quot;km %&quot;"/></numFmts>
<cellStyleXfs><xf numFmtId="9"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="10"/>
<xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>"""


def cell(value):
    if not isinstance(value, str):
        return f"<c><v>{value}</v></c>"
    return value if value.startswith("<c") else f'<c t="inlineStr"><is><t>{value}</t></is></c>'


def sheet(rows, first=1):
    body = (f'<row r="{at}">{"".join(map(cell, row))}</row>' for at, row in enumerate(rows, first))
    return f"<worksheet><sheetData>{''.join(body)}</sheetData></worksheet>"


def archive(parts):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in parts.items():
            file.writestr(name, content)
    return packed.getvalue()


def workbook(strings="", hidden=(), **sheets):
    def links(*all_of_them):
        each = (f'<Relationship Id="{i}" Type="x/{k}" Target="{t}"/>' for i, k, t in all_of_them)
        return f"<Relationships>{''.join(each)}</Relationships>"

    tabs = (
        f'<sheet name="{x}" r:id="{x}" state="{"hidden" if x in hidden else "visible"}"/>'
        for x in sheets
    )
    return archive(
        {
            "_rels/.rels": links(("1", "officeDocument", "xl/book.xml")),
            "xl/book.xml": f"<workbook><sheets>{''.join(tabs)}</sheets></workbook>",
            "xl/_rels/book.xml.rels": links(
                ("1", "sharedStrings", "/xl/texts.xml"),
                ("2", "styles", "styles.xml"),
                *((name, "worksheet", f"tabs/{name}.xml") for name in sheets),
            ),
            "xl/texts.xml": f"<sst>{strings}</sst>",
            "xl/styles.xml": STYLES,
        }
        | {f"xl/tabs/{x}.xml": y if isinstance(y, str) else sheet(y) for x, y in sheets.items()}
    )


class Workbooks(Case):
    def spread(self, content, *words, status=0):
        name = self.write("book.xlsx", content)
        return self.json("spread", name, "--budget=1", *words, status=status)

    def reached(self, content, seed, *words):
        return self.spread(content, "--force", seed, *words)["queries"]

    def error(self, content, *words):
        return self.spread(content, *words, status=1)["error"]

    def test_it_reads_as_its_clean_edge_list_does(self):
        expected = {"Zürich": 1, "a, b": 0.5, "7": 0.125, "NA": 0.015625}
        titled = sheet([["Lines of 2026"], [], *ROWS], first=2)
        for book in (workbook(a=ROWS), gzip.compress(workbook(a=ROWS)), workbook(a=titled)):
            self.assertEqual(self.reached(book, "Zürich", "--names=id"), expected)

    def test_shared_texts_formulas_and_gaps(self):
        strings = "<si><r><t>New</t></r><r><t>_x000D_\nYork</t></r><rPh><t>x</t></rPh></si>"
        rows = [
            ["from", "to", "remark", "p", "active"],
            [
                '<c t="s"><v>0</v></c>',
                '<c t="str"><f>A1</f><v>b</v></c>',
                '<c r="D2"><v>.5</v></c>',
                '<c t="b"><v>1</v></c>',
            ],
            ["b", "c", "", 1, '<c t="b"><v>0</v></c>'],
        ]
        found = self.reached(workbook(strings, a=rows), "New York")
        self.assertEqual(found, {"New York": 1, "b": 0.5, "c": 0})

    def test_formats_that_change_the_meaning_of_a_number(self):
        def styled(style, value):
            return f'<c s="{style}"><v>{value}</v></c>'

        rows = [
            ["from", "to", "probability (%)"],
            [styled(3, 7), styled(2, 45293), styled(1, "0.5")],
            [styled(3, 7), 12, styled(4, 25)],
            [styled(3, 7), "<c><v>1.3E1</v></c>", styled(1, "7.0000000000000007E-2")],
        ]
        expected = {"007": 1, "2024-01-02": 0.5, "12": 0.25, "13": 0.07}
        self.assertEqual(self.reached(workbook(a=rows), "007"), expected)

    def test_which_sheet_is_read(self):
        other = [["from", "to", "p"], ["a", "z", 1]]
        two = workbook(Lines=EDGES, Other=other)
        message = self.error(two)["message"]
        self.assertIn("'Lines', 'Other'; pass --sheet", message)
        for name in ("Other", "other", "2"):
            self.assertIn("z", self.reached(two, "a", "--sheet", name))
        self.assertIn("no sheet 'Pipes'", self.error(two, "--sheet=Pipes")["message"])
        for book in (
            workbook(Blank=[], Lines=EDGES),
            workbook(Other=other, Lines=EDGES, hidden=["Other"]),
            workbook(Other=other, Edges=EDGES),
        ):
            self.assertIn("c", self.reached(book, "a"))
        self.assertIn("no .xlsx", self.error("a b 0.5\n", "--sheet=Lines")["message"])

    def test_other_tables_may_be_sheets(self):
        towns = [["id", "people"], ["a", 1], ["b", 10], ["c", 100]]
        words = ["--weight=people", "--force=a", "--nodes"]
        usual = self.spread(workbook(edges=EDGES, nodes=towns), *words, "book.xlsx")
        book = workbook(edges=EDGES, Towns=towns)
        named = self.spread(book, *words, "book.xlsx#Towns")
        self.assertEqual((usual["objective"], named["objective"]), (18.5, 18.5))
        self.assertIn("book.xlsx#Towns", self.error(book, *words, "book.xlsx")["message"])

    def test_errors_name_the_sheet_and_the_row(self):
        for last, part in [
            (["c", "d", 7], "'7'"),
            (["c", '<c t="e"><v>#REF!</v></c>', 0.5], "#REF!"),
            (["c", "d", "<c><f>1/2</f><v/></c>"], "formula"),
            (["c", '<c t="s"><v>9</v></c>', 0.5], "damaged"),
            (["c", '<c r="A13"><v>9</v></c>', 0.5], "damaged"),
        ]:
            with self.subTest(last=last):
                error = self.error(workbook(Blank=[], Lines=sheet([*EDGES, last], first=10)))
                self.assertEqual((error["file"], error["line"]), ("book.xlsx#Lines", 13))
                self.assertIn(part, error["message"])

    def test_what_is_no_sound_workbook(self):
        book = workbook(a=EDGES)
        entry = book.rindex(b"PK\x01\x02")

        def declaring(size):
            return book[: entry + 24] + struct.pack("<I", size) + book[entry + 28 :]

        laughs = "".join(f'<!ENTITY e{i + 1} "{10 * f"&e{i};"}">' for i in range(12))
        wide = [['<c r="XFD1"><v>1</v></c>']] + [[1]] * 70_000
        for content, part in [
            (book[:-30], "cut short"),
            (declaring(2**30 + 1), "1 GiB"),
            (declaring(100), "damaged"),
            (workbook(a=wide), "1 GiB"),
            (workbook(a=f'<!DOCTYPE a [<!ENTITY e0 "x">{laughs}]><a>&e12;</a>'), "XML"),
            (archive({"edges.csv": "a,b"}), "no .xlsx workbook"),
            (b"\xd0\xcf\x11\xe0", ".xls workbook"),
        ]:
            with self.subTest(part=part):
                self.assertIn(part, self.error(content)["message"])
