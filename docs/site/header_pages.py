"""Writes a page of Breathe's directives for each public header, from Doxygen's XML.

Breathe's own directive for a file declares the namespace again on every page, which Sphinx refuses.
"""

import sys
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree


def write_header_pages(xml: Path, folder: Path) -> None:
    compounds = {
        compound.attrib["id"]: compound
        for path in xml.glob("*.xml")
        for compound in ElementTree.parse(path).iterfind("compounddef")
    }
    entries, scopes = defaultdict(list), defaultdict(set)
    for space in compounds.values():
        scope = space.findtext("compoundname", "")
        if space.get("kind") != "namespace" or scope.endswith("::internal"):
            continue
        classes = [compounds[inner.attrib["refid"]] for inner in space.iterfind("innerclass")]
        for item in [*classes, *space.iterfind("sectiondef/memberdef")]:
            place = next(item.iterfind("location")).attrib
            header = Path(place["file"]).name
            entries[header].append((int(place["line"]), _directive(scope, item)))
            scopes[header].add(f"``{scope}``")

    folder.mkdir()
    for file in compounds.values():
        name = file.findtext("compoundname", "")
        if name in entries:
            about = [
                "".join(paragraph.itertext()).strip()
                for part in ("brief", "detailed")
                for paragraph in file.iterfind(f"{part}description/para")
            ]
            blocks = [f"{name}\n{'=' * len(name)}", *about]
            blocks.append(f"Its names are in {' and '.join(sorted(scopes[name]))}.")
            blocks += [directive for _, directive in sorted(entries[name])]
            page = folder / Path(name).with_suffix(".rst")
            page.write_text("\n\n".join(blocks) + "\n", encoding="utf-8")


def _directive(scope: str, item: ElementTree.Element) -> str:
    kind = item.attrib["kind"]
    if item.tag == "compounddef":
        return f".. doxygen{kind}:: {item.findtext('compoundname')}\n   :members:"
    arguments = item.findtext("argsstring") if kind == "function" else ""
    return f".. doxygen{kind}:: {scope}::{item.findtext('name')}{arguments}"


if __name__ == "__main__":
    write_header_pages(*map(Path, sys.argv[1:]))
