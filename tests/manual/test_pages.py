"""The pages' form, their links, and what the table of algorithms names."""

import json
import re
import unittest

from checkout import Case
from pages import CODE, COMMANDS, PAGES, PICTURES, PYTHON, ROOT

BY_PATH = {page.path: page for page in PAGES}


def links(page):
    """Each relative link's file and anchor."""
    for target in re.findall(r"\]\(([^)]+)\)", re.sub(r"`[^`]*`", "", page.prose)):
        if not re.match(r"\w+:", target):
            file, _, anchor = target.partition("#")
            yield (page.path.parent / file).resolve() if file else page.path, anchor


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.prose, re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings}


def contents(folder, pattern):
    return "".join(path.read_text() for path in (ROOT / folder).rglob(pattern))


class Form(unittest.TestCase):
    def test_every_block_is_of_a_kind_that_is_run(self):
        command = r"(?m)^\s*(\$ |>>> |(\S*/)?(oddsmith|make|cmake|pip|python3?|minizinc) )"
        for page in PAGES:
            self.assertIsNone(re.search(r"```|~~~|\n\n {4,}\S", page.prose), page.name)
            for block in page.blocks:
                self.assertIn(block.kind, (*COMMANDS, *CODE, *PYTHON, *PICTURES), block)
                if block.kind in PICTURES:
                    self.assertNotRegex(block.text, command, block)
                if block.kind == "console":
                    self.assertTrue(block.text.startswith("$ "), block)

    def test_every_link_and_anchor_resolves(self):
        for page in PAGES:
            for path, anchor in links(page):
                with self.subTest(f"{page.name}: {path.name}#{anchor}"):
                    self.assertTrue(path.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(BY_PATH[path]))

    def test_the_readme_leads_to_every_page(self):
        linked = {path for path, _ in links(PAGES[0])}
        self.assertEqual([page.name for page in PAGES[1:] if page.path not in linked], [])


class Algorithms(Case):
    def setUp(self):
        lines = BY_PATH[ROOT / "docs/algorithms.md"].prose.splitlines()
        rows = [line.split(" | ") for line in lines if re.match(r"\| (?!Algorithm \|)", line)]
        _, self.sources, self.selectors, self.tests = zip(*rows, strict=True)

    def test_each_row_links_to_a_source(self):
        for cell in self.sources:
            self.assertRegex(cell, r"\]\(\.\./\S+\.(cpp|hpp|py)\)")

    def test_each_named_test_exists(self):
        cases = re.findall(r"^TEST\w*\((\w+),\s+(\w+)\)", contents("tests", "*.cpp"), re.MULTILINE)
        known = {".".join(case) for case in cases}
        known.update(re.findall(r"def (test_\w+)", contents("tests", "test_*.py")))
        for cell in self.tests:
            names = re.findall(r"`(.*?)`", cell)
            self.assertTrue(names or cell.startswith("The same"), cell)
            self.assertEqual(set(names) - known, set())

    def test_each_selector_exists(self):
        checkout = self.checkout()
        options = json.loads(checkout.run("oddsmith options --json"))["options"]
        names = {option["name"] for option in options}
        commands = ("", "solve", "policy", "generate", "mdd", "mdd apply", "mdd sample")
        offered = "".join(checkout.run(f"oddsmith {command} --help") for command in commands)
        offered += contents("include", "*.hpp") + contents("examples", "*.cpp")
        words = set(re.findall(r"[\w-]+", offered))
        for selector in set(re.findall(r"`(.*?)`", " ".join(self.selectors))):
            with self.subTest(selector):
                if "=" in selector:
                    checkout.run(f"oddsmith solve examples/picnic.pl --set {selector}")
                elif selector not in names:
                    self.assertEqual(set(re.split(r" |::", selector)) - words, set())
