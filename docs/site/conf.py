"""Sphinx's settings. docs/build gathers the sources and runs it."""

import re
import textwrap
import warnings
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx_gallery.sorting import ExplicitOrder

import tsdep
from tsdep._output.result import Result

ROOT = Path(__file__).parents[2]

project = html_title = "tsdep"
release = tsdep.__version__
extensions = [
    "breathe",
    "myst_parser",
    "numpydoc",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx_gallery.gen_gallery",
]
templates_path = [str(ROOT / "docs/site/templates")]
exclude_patterns = [".doctrees", ".doxygen"]
smartquotes = False  # it would turn a flag's -- into a dash
default_role = "literal"
myst_heading_anchors = 3

html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_copy_source = html_show_copyright = False

autodoc_typehints = "none"  # the docstrings give the types
numpydoc_show_class_members = False
numpydoc_class_members_toctree = False
toc_object_entries_show_parents = "hide"

breathe_projects = {"tsdep": str(ROOT / "build/docs-source/.doxygen")}
breathe_default_project = "tsdep"

sphinx_gallery_conf = {
    "examples_dirs": str(ROOT / "gallery"),
    "gallery_dirs": "gallery",
    "filename_pattern": r"\.py$",
    "within_subsection_order": ExplicitOrder(
        ["seasons.py", "spillover.py", "market_screen.py", "*"]
    ),
    "capture_repr": (),
    "download_all_examples": False,
    "image_srcset": ["2x"],
    "min_reported_time": float("inf"),
    "show_signature": False,
    "write_computation_times": False,
}


def format_warning(message: Warning | str, category: type[Warning], *where: object) -> str:
    """As a gallery page shows it: without the path of the checkout."""
    return textwrap.fill(f"{category.__name__}: {message}", 88) + "\n"


def point_links_at_pages(app: Sphinx, name: str, source: list[str]) -> None:
    """The Markdown links to files of the checkout, which lie elsewhere in the site."""
    for file, page in [
        (r"docs/", ""),
        (r"\.\./README\.md", "index.md"),
        (r"(?:\.\./)?gallery/(\w+)\.py", r"gallery/\1.rst"),
        (r"(?:\.\./)?gallery/(?=\))", "gallery/index.rst"),
    ]:
        source[0] = re.sub(rf"\]\({file}", f"]({page}", source[0])


def keep_figures_on_one_line(app: Sphinx, document: nodes.document) -> None:
    """Marks the cells such as 4.5 / 0.9 / 0.05, for site.css."""
    for cell in document.findall(nodes.entry):
        if re.fullmatch(r"([-+\d.,/*() ]|to)+", cell.astext()):
            cell["classes"].append("figures")


def hide_constructors_of_results(
    app: Sphinx, kind: str, name: str, documented: object, *rest: object
) -> tuple[str, None] | None:
    """Nobody builds a result by hand, and its signature would show private fields."""
    is_result = isinstance(documented, type) and issubclass(documented, Result)
    return ("", None) if is_result else None


def setup(app: Sphinx) -> None:
    warnings.formatwarning = format_warning
    app.connect("source-read", point_links_at_pages)
    app.connect("doctree-read", keep_figures_on_one_line)
    app.connect("autodoc-process-signature", hide_constructors_of_results, priority=100)
