import doctest
import re

from support import ROOT, Case


class Docs(Case):
    def test_each_python_example_runs_and_prints_what_it_shows(self):
        count = 0
        for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
            text, names = page.read_text(), {}
            for block in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
                exec(block, names)
            session = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL))
            test = doctest.DocTestParser().get_doctest(session, names, page.name, None, None)
            failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
            self.assertEqual(failed, 0, page.name)
            count += tried
        self.assertGreater(count, 20)
