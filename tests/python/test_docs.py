"""Every example in the manual runs.

A page's examples run in order, in one namespace and one empty folder: its Python blocks, and the
lines of its shell blocks that call tsdep or `python -c`. A block is left out when the comment
`<!-- not run: reason -->` stands just above it.
"""

import os
import re
import runpy
import shlex
import subprocess
import sys
import types
from pathlib import Path

import pytest

import tsdep

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(
    r"(?P<skip><!-- not run: [^>]+-->\s*?)?"
    r"^(?P<indent> *)```(?P<language>\w*)\n(?P<code>.*?)^ *```$",
    re.MULTILINE | re.DOTALL,
)
COMMAND = re.compile(r"(.*\| *)?(tsdep|python -m tsdep|python -c) ")
PYTHON = shlex.quote(sys.executable)
SHELL = f'set -eo pipefail; python() {{ {PYTHON} "$@"; }}; tsdep() {{ python -m tsdep "$@"; }}; '


def examples(text):
    """Yield the language, the code and the number of lines above it."""
    for block in BLOCK.finditer(text):
        if block["skip"]:
            continue
        above = text.count("\n", 0, block.start("code"))
        code = re.sub(f"(?m)^{block['indent']}", "", block["code"])
        if block["language"] == "python":
            yield "python", code, above
        elif block["language"] in ("sh", "bash"):
            lines = code.replace("\\\n", " ").splitlines()
            yield from (("sh", line, above) for line in lines if COMMAND.match(line))


def page_name(page):
    return str(page.relative_to(ROOT))


@pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning", "ignore:.*non-interactive")
@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_the_examples_of_a_page_run(page, tmp_path, monkeypatch):
    found = list(examples(page.read_text(encoding="utf-8")))
    if not found:
        pytest.skip("the page has no examples")
    pyplot = pytest.importorskip("matplotlib.pyplot")
    pyplot.switch_backend("agg")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(Path(tsdep.__file__).parents[1]), prepend=os.pathsep)
    # Examples may name the data set by its path in the checkout.
    (tmp_path / "python").symlink_to(ROOT / "python")
    module = types.ModuleType("__main__")
    for language, code, above in found:
        if language == "python":
            exec(compile("\n" * above + code, page, "exec"), vars(module))
            pyplot.close("all")
        else:
            done = subprocess.run(["bash", "-c", SHELL + code], capture_output=True, text=True)
            assert done.returncode == 0, f"{code}\n{done.stderr}"


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_the_links_of_a_page_lead_to_files(page):
    prose = re.sub("`[^`]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!\w+:)([\w./-]+\.\w+)(?:#[^)]*)?\)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_only_marked_blocks_and_other_programs_are_left_out():
    text = (
        "<!-- not run: needs a cluster -->\n```python\nskipped\n```\n\n```python\nrun\n```\n"
        "```sh\npip install .\ncat a | tsdep test \\\n -\n```\n```text\ntsdep output\n```\n"
    )
    assert [code for _, code, _ in examples(text)] == ["run\n", "cat a | tsdep test   -"]


def test_the_readme_opens_with_what_its_first_example_prints(capsys):
    code, shown = list(BLOCK.finditer(PAGES[0].read_text(encoding="utf-8")))[:2]
    exec(code["code"], {})
    start = shown["code"].removesuffix("...\n")
    assert "related" in start
    assert capsys.readouterr().out.startswith(start)


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_reference_lists_every_public_name_once():
    public = []
    for name in tsdep.__all__:
        member = getattr(tsdep, name)
        if isinstance(member, types.ModuleType):
            public += [f"{name}.{inner}" for inner in member.__all__]
        else:
            public.append(name)
    page = (ROOT / "docs/site/reference/python.rst").read_text(encoding="utf-8")
    assert sorted(re.findall(r"(?m)^   ([\w.]+)$", page)) == sorted(public)


def test_the_link_check_finds_missing_files_and_anchors(tmp_path):
    broken_links = runpy.run_path(str(ROOT / "docs/site/check_links.py"))["broken_links"]
    site = tmp_path / "site"
    (site / "deep").mkdir(parents=True)
    (tmp_path / "outside.html").touch()
    (site / "a.html").write_text('<h1 id="top"></h1><a href="#top"></a><a href="#"></a>')
    good = ["../a.html", "../a.html?v=1#top", "https://example.org/none"]
    bad = ["#top", "../../outside.html", "../a.html#end", "a.html"]
    (site / "deep/b.html").write_text("".join(f'<a href="{link}"></a>' for link in good + bad))
    assert [line.split(": ")[1] for line in broken_links(site)] == bad
