"""How the library's flags are written as keywords, for its messages."""

_SWITCHES = {"add-nodes", "all", "clamp-weights", "curve", "directed", "importance"}
_ENDS = {"from": "columns[0]", "to": "columns[1]"}


def _literal(value: str) -> str:
    """A word in capitals only stands for a value."""
    if value.isupper() and value.isalpha():
        return "..."
    return value if value.startswith("'") or value.isdigit() else repr(value)


def keyword(name: str, values: list[str]) -> str:
    if name == "undirected":
        return "directed=False"
    if name in _SWITCHES:
        return f"{name.replace('-', '_')}=True"
    if name in _ENDS:
        return f"columns=({', '.join(values)})" if values else _ENDS[name]
    if not values:
        return "settings=..." if name == "set" else f"{name.replace('-', '_')}=..."
    if name == "header":
        return f"header={values[0] == 'yes'}"
    if name == "set":
        setting, _, value = values[0].partition("=")
        return f"settings={{{setting!r}: {repr(value) if value else '...'}}}"
    return f"{name.replace('-', '_')}={_literal(values[0])}"
