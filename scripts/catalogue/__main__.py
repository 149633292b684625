# SPDX-License-Identifier: GPL-2.0-only
"""Usage: python3 -m catalogue c|docs|substvars

c          prints the tables of tinyoledctl
docs       updates dts-overlays/README and the tables in the manual
substvars  prints the list of controllers for the description of the Debian package
"""

import sys
import textwrap

from . import ROOT, CatalogueError, c_table, docs, hats, modules, pi


def main(arguments: list[str]) -> int:
    if arguments == ["c"]:
        print(c_table.source(modules().values(), pi(), hats()), end="")
    elif arguments == ["docs"]:
        for path, text in docs.outdated(ROOT, modules().values()).items():
            path.write_text(text, encoding="utf-8")
            print(f"Updated {path.relative_to(ROOT)}")
    elif arguments == ["substvars"]:
        chips = sorted({chip for module in modules().values() for chip in module.controllers})
        print("tinyoled:Controllers=" + "${Newline}".join(textwrap.wrap(", ".join(chips), 76)))
    else:
        print(__doc__, end="", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except CatalogueError as error:
        sys.exit(str(error))
