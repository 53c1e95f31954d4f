"""From a model to its measures: as numbers, as formulas, over time and by simulation."""
