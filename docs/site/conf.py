"""Sphinx's settings for the site. The pages stay plain Markdown, so that they also read well in the repository."""

from __future__ import annotations

import html
import re
import shutil
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "src/main/python"))

project = "ANKH"
release = ElementTree.parse(ROOT / "pom.xml").findtext("{*}version")
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
root_doc = "README"
include_patterns = ["*.md", "benchmarks/README.md", "docs/**"]
exclude_patterns = [".git", "src", "target"]
highlight_language = "none"
smartquotes = False
myst_heading_anchors = 4

default_role = "py:obj"
autodoc_member_order = "bysource"
autodoc_mock_imports = ["jpype", "openmm"]
autodoc_type_aliases = {"ArrayLike": "ArrayLike", "FileName": "FileName", "Floats": "Floats"}

html_theme = "furo"
html_title = f"ANKH {release}"
html_copy_source = False
html_show_copyright = False

LINK = re.compile(r"\[([^]]+)]\(([^)#\s]+)\)")


def toctree(caption: str, pages: list[str]) -> str:
    entries = "\n".join(pages)
    return f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{entries}\n```\n"


def add_sidebar(_: Any, page: str, source: list[str]) -> None:
    """Gives the front page the sections of the manual's index, which Sphinx shows beside every page."""
    if page != root_doc:
        return
    source[0] += toctree("Contents", ["docs/README"])
    for section in (ROOT / "docs/README.md").read_text(encoding="utf-8").split("\n## ")[1:]:
        pages = [f"{title} <docs/{file}>" for title, file in LINK.findall(section)]
        source[0] += toctree(section.splitlines()[0], pages)
    source[0] += toctree("API", ["docs/site/python", "docs/site/java"])


def publish_folders(app: Any, page: str, source: list[str]) -> None:
    """Copies each folder that a page links to, such as an example's, and points the link at a list of its files."""

    def publish(link: re.Match[str]) -> str:
        folder = ((ROOT / page).parent / link[2]).resolve()
        if not folder.is_dir():
            return link[0]
        copy = Path(app.outdir, folder.relative_to(ROOT))
        shutil.copytree(folder, copy, ignore=shutil.ignore_patterns("build", "target", "__*"), dirs_exist_ok=True)
        listing = copy / "index.html"
        names = sorted(html.escape(str(f.relative_to(copy))) for f in copy.rglob("*") if f.is_file() and f != listing)
        items = "".join(f'<li><a href="{name}">{name}</a></li>' for name in names)
        listing.write_text(f"<!DOCTYPE html><title>{folder.name}</title><h1>{folder.name}</h1><ul>{items}</ul>\n")
        return f'<a href="{link[2]}/index.html">{link[1]}</a>'

    source[0] = LINK.sub(publish, source[0])


def setup(app: Any) -> None:
    app.connect("source-read", publish_folders)
    app.connect("source-read", add_sidebar)
