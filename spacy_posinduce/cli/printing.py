"""Tables on the terminal."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Print a table, unless it has no rows. A cell such as `[bold]` is never read as markup."""
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    cells = [[_show(value) for value in row] for row in rows]
    if cells:
        table = Table(*(Column(Text(name)) for name in header), box=box.MARKDOWN)
        for row in cells:
            table.add_row(*map(Text, row))
        # Wide enough never to cut a figure short when the output is piped.
        Console(width=10_000).print(Text(title, "bold"), table)


def print_rows(title: str, first: str, rows: Mapping[str, Mapping[str, Any]]) -> None:
    """Print named rows as a table, with a column for each key whose value is no list or dict."""
    plain = (
        key for row in rows.values() for key, v in row.items() if not isinstance(v, dict | list)
    )
    columns = list(dict.fromkeys(plain))
    print_table(
        title, [first, *columns], ([name, *map(row.get, columns)] for name, row in rows.items())
    )


def _show(value: Any) -> str:
    if isinstance(value, float):
        # Ratios such as NVI can pass 1; percentages are seldom this small.
        return f"{value:.3f}" if 0 < abs(value) < 2 else f"{value:.1f}"
    if isinstance(value, int):
        return f"{value:,}"
    return "" if value is None else "".join(c if c >= " " else repr(c)[1:-1] for c in str(value))
