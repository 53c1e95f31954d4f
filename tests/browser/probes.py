"""Run a probe of probes.js in a page."""

from pathlib import Path

PROBES = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def probe(page, name, *arguments):
    probes = page.evaluate_handle(PROBES)
    return probes.evaluate("(probes, [name, ...rest]) => probes[name](...rest)", [name, *arguments])


def set_theme(page, theme):
    page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
