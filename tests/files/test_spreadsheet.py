import csv
import io

from derive.files.spreadsheet import excel_csv


def test_bytes_are_what_excel_expects():
    data = excel_csv([["0041207", 'Zoë, "Z"', -2.5, 0.1 + 0.2, 3]])
    assert data == '\ufeff0041207,"Zoë, ""Z""",-2.5,0.3,3\r\n'.encode()


def test_text_is_never_a_formula():
    cells = ["=1+1", "+1", "-2 m", "@SUM(A1)", "\t=1", "\r=1", " =1"]
    (row,) = csv.reader(io.StringIO(excel_csv([cells]).decode("utf-8-sig"), newline=""))
    assert row == [f"'{cell}" for cell in cells]
