"""The Regenerative Point Graphical Technique for repairable systems."""

__version__ = "0.1.0"
