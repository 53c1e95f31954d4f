"""Make nbval strict: it compares every output but images, whose bytes depend on the fonts."""


def pytest_collectstart(collector):
    if hasattr(collector, "skip_compare"):
        compared = {"text/markdown", "text/latex"}
        collector.skip_compare = (*set(collector.skip_compare) - compared, "image/svg+xml")
