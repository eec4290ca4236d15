"""Reads the written files back with other people's programs."""

import re
import shutil
import subprocess

import docx
import openpyxl
import pytest
from docx.oxml.ns import qn

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is missing")


def _pdftotext(path, option):
    command = ["pdftotext", "-enc", "UTF-8", option, path, "-"]
    return subprocess.run(command, capture_output=True, check=True).stdout.decode()


def pdf_pages(path):
    return [" ".join(page.split()) for page in _pdftotext(path, "-layout").split("\f")[:-1]]


def pdf_boxes(path):
    """For each page, the left, top, right and bottom of its words, in pixels of 1/96 inch."""
    pattern = r'<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)"'
    return [
        [[float(side) * 96 / 72 for side in box] for box in re.findall(pattern, page)]
        for page in _pdftotext(path, "-bbox").split("<page ")[1:]
    ]


def word_paragraphs(path):
    return [one.text for one in docx.Document(path).element.body.iter(qn("w:p"))]


def sheet_cells(path):
    return [cell for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row]
