"""Swap one repair law for another of the same mean."""

from rpgt_core.model.errors import InputError, place_of, quote
from rpgt_core.model.expressions import Amount, expression
from rpgt_core.model.parts import Timer

DEFAULT_SHAPES = {"gamma": 2.0, "weibull": 2.0, "lognormal": 1.0, "uniform": 1.0}


def with_law(timer: Timer, law: str, shape: Amount | None = None) -> Timer:
    """A timer of the same name and mean; see `Model.with_law` for the shapes."""
    if law == "general":
        return Timer(timer.name)
    if shape is not None and law not in DEFAULT_SHAPES:
        raise InputError(f"the {law} law has no shape", place_of(shape))
    mean = f"({_mean(timer)})"
    k = f"({expression(DEFAULT_SHAPES.get(law, 1) if shape is None else shape, 'shape')})"
    if law == "uniform" and not (width := expression(k)).names and not 0 < width.evaluate({}) <= 1:
        message = "the uniform's shape is its half-width as a share of its mean: above 0, up to 1"
        raise InputError(message, place_of(shape))
    settings = {
        "exponential": {"rate": f"1/{mean}"},
        "gamma": {"shape": k, "mean": mean},
        "deterministic": {"value": mean},
        "uniform": {"low": f"{mean}*(1-{k})", "high": f"{mean}*(1+{k})"},
        "weibull": {"shape": k, "scale": f"{mean}/factorial(1/{k})"},
        "lognormal": {"mu": f"log{mean}-{k}^2/2", "sigma": k},
    }
    return Timer(timer.name, law, **settings[law])


def _mean(timer: Timer) -> str:
    given = {key: f"({value})" for key, value in timer.settings.items()}
    if not given:
        message = f"the general timer {quote(timer.name)} has no mean to keep; give it a 'mean'"
        raise InputError(message, place_of(timer.name))
    return {
        "exponential": "1/{rate}",
        "deterministic": "{value}",
        "uniform": "({low}+{high})/2",
        "weibull": "{scale}*factorial(1/{shape})",
        "lognormal": "exp({mu}+{sigma}^2/2)",
    }.get(timer.distribution, "{mean}").format(**given)
