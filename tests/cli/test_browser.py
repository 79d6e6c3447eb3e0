"""Reports as headless Chromium lays them out and prints them."""

import html
import json
import random
import re
import shutil
import subprocess
import unittest

from harness import Case

BROWSER = shutil.which("chromium") or shutil.which("google-chrome")
# It lists what sticks out of the page, of a section or of its drawing, and headers that are broken.
PROBE = """<script>
const faults = [];
const page = document.documentElement;
if (page.scrollWidth > page.clientWidth) faults.push("the page scrolls sideways");
for (const box of document.querySelectorAll("section, .frame"))
  if (box.scrollWidth > box.clientWidth + 1) faults.push("cut off: " + box.innerText.slice(0, 40));
for (const part of document.querySelectorAll("svg text, svg .node")) {
  const own = part.getBoundingClientRect(), all = part.closest("svg").getBoundingClientRect();
  if (own.left < all.left - 1 || own.right > all.right + 1 ||
      own.top < all.top - 1 || own.bottom > all.bottom + 1)
    faults.push("outside its drawing: " + part.textContent);
}
for (const cell of document.querySelectorAll("th:not(.long)")) {
  const range = document.createRange();
  range.selectNodeContents(cell);
  if (range.getClientRects().length > cell.innerText.split(" ").length)
    faults.push("a broken word: " + cell.innerText);
}
const maps = [...document.querySelectorAll("svg.network")];
const colours = maps.map(map =>
  new Set([...map.querySelectorAll(".node")].map(node => getComputedStyle(node).fill)).size);
const headings = [...document.querySelectorAll("h2")].map(each => each.innerText);
const opening = document.querySelector("p").innerText;
document.body.textContent = JSON.stringify({faults, colours, headings, opening});
</script>"""


@unittest.skipUnless(BROWSER, "Chromium is not installed")
class Reports(Case):
    def browse(self, name, *flags):
        offline = ("--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND")
        profile = f"--user-data-dir={self.folder / 'profile'}"
        words = (BROWSER, "--headless", "--no-sandbox", "--disable-gpu", *offline, profile, *flags)
        address = (self.folder / name).as_uri()
        return subprocess.run(
            [*words, address], capture_output=True, check=True, timeout=120
        ).stdout

    def layout(self, width, for_print=False):
        """Of a copy that may run the probe."""
        page = re.sub('<meta http-equiv="Content-Security-Policy.*', "", self.read("report.html"))
        page = page.replace("@media print", "@media all") if for_print else page
        self.write("probed.html", page.replace("</body>", PROBE + "</body>"))
        dom = self.browse("probed.html", f"--window-size={width},900", "--dump-dom").decode()
        return json.loads(html.unescape(re.search("<body>(.*)</body>", dom, re.DOTALL)[1]))

    def check(self, *words):
        self.call(*words, "--report", "report.html")
        screen = self.layout(1200)
        self.assertEqual(screen["faults"], [])
        self.assertEqual(self.layout(680, for_print=True)["faults"], [])  # A4 within its margins.
        self.browse("report.html", f"--print-to-pdf={self.folder / 'report.pdf'}")
        pages = re.findall(rb"/Type /Page\b", (self.folder / "report.pdf").read_bytes())
        self.assertIn(len(pages), range(2, 7))
        return screen

    def test_a_grid_with_long_names_and_rare_failures(self):
        draw = random.Random(1)
        name = "Umspannwerk_Oberpfaffenhofen_Nord_{}_{}".format
        places = [(x, y) for x in range(6) for y in range(4)]
        lines = [
            f"{name(*a)},{name(*b)},{draw.uniform(0.99, 0.9999):.4f},Overhead line of the north"
            for a in places
            for b in places
            if b in ((a[0] + 1, a[1]), (a[0], a[1] + 1))
        ]
        self.write("lines.csv", "\n".join(["from,to,p,description_in_the_asset_register", *lines]))
        buses = [f"{name(x, y)},{x},{y},{draw.randrange(10**6)}" for x, y in places]
        self.write("buses.csv", "\n".join(["id,x,y,customers", *buses]))
        found = self.check(
            *f"reinforce lines.csv --nodes buses.csv --sources {name(0, 0)}".split(),
            "--weight=customers",
            *("--reinforced=0.99999", "--node-probability=0.9999999", "--node-reinforced=1"),
            *f"--budget 5 --require {name(5, 3)} 0.99999".split(),
        )
        self.assertRegex(found["opening"], "costs 5 .* expected loss from .* to .* exact")
        self.assertEqual(found["headings"][:4], ["Assumptions", "The plan", "Requirements", "Map"])
        self.assertLessEqual(
            {"How large the loss may be", "What each budget buys"}, set(found["headings"])
        )
        self.assertEqual([count >= 6 for count in found["colours"]], [True, True])

    def test_a_social_network_on_samples(self):
        draw = random.Random(2)
        ends = [0, 1]
        for person in range(2, 300):
            ends += [end for _ in range(3) for end in (person, draw.choice(ends))]
        pairs = sorted({tuple(sorted(pair)) for pair in zip(ends[::2], ends[1::2], strict=True)})
        self.write("people.txt", "".join(f"person{a} person{b}\n" for a, b in pairs))
        found = self.check(
            *("block", "people.txt", "--probability=0.1", "--sources=person7,person40"),
            "--budget=4",
            "--set=sampling.effort=0.02",
        )
        self.assertRegex(found["opening"], "Removing 4 nodes .* with 95% confidence")
        self.assertEqual([count >= 20 for count in found["colours"]], [True, True])
