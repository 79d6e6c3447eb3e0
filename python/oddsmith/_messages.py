"""Rewords the library's messages, which speak of flags, for callers who pass keywords."""

import re

_SWITCHES = "add-nodes|all|clamp-weights|curve|directed"
_KEYWORDS = (
    "adoption|at-least|budget|cost|decimal|edges|forbid|force|format|header|id|ignore|memory-limit|"
    "method|min-support|model|names|nodes|pairs|parallel|probability|reinforced|seed|sources|"
    "strategy|targets|threads|threshold|time-limit|transactions|weight|without"
)
_WORDS = "auto|comma|edges|gcc|id|keep|label|lt|merge|point|scenario|weighted-cascade"
_PHRASES = {
    "--undirected": "directed=False",
    "--header yes": "header=True",
    "--header no": "header=False",
    "--from and --to": "the two columns=...",
}
_FLAG = re.compile(
    # Text in quotes is the user's own, and stays as it is.
    r"(?<!\w)'[^']*'|(?<![\w/.-])(?:"
    rf"(?P<phrase>{'|'.join(_PHRASES)})"
    r"|--from (?P<first>\w+) --to (?P<second>\w+)"
    r"|--set (?P<setting>[\w.-]*\w)(?:=(?P<value>\w+))?"
    r"|--(?P<filled>cost|forbid|force|ignore|probability|weight|without) (?P<text>'[^']*')"
    rf"|--(?P<switch>{_SWITCHES})"
    rf"|--(?P<keyword>{_KEYWORDS})(?: (?:(?P<word>{_WORDS})|[A-Z]+)(?![\w-]))?"
    r")(?![\w-])"
)


def _keyword(match: re.Match[str]) -> str:
    if match["phrase"]:
        return _PHRASES[match["phrase"]]
    if match["first"]:
        return f"columns=({match['first']}, {match['second']})"
    if match["setting"]:
        value = repr(match["value"]) if match["value"] else "..."
        return f"settings={{{match['setting']!r}: {value}}}"
    if match["filled"]:
        return f"{match['filled']}={match['text']}"
    if match["switch"]:
        return match["switch"].replace("-", "_") + "=True"
    if match["keyword"]:
        value = repr(match["word"]) if match["word"] else "..."
        return f"{match['keyword'].replace('-', '_')}={value}"
    return match[0]


def reworded(message: str) -> str:
    return _FLAG.sub(_keyword, message)
