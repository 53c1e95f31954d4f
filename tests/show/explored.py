"""Models that try the calculator and the widgets in ways that the papers do not."""

from rpgt_core import Model, Profit, State, Timer, Transition

# A probability, a capacity, a gamma timer, and defaults that are derived, zero and negative.
BRANCHING = Model(
    [State(0), State(1, "reduced", capacity="f"), State(2, "failed", busy=True)],
    [
        Transition(0, 1, "λ*exp(z)"),
        Transition(1, 2, "λn"),
        Transition(2, 0, timer="repair", probability="p"),
        Transition(2, 1, timer="repair", probability="1-p"),
    ],
    timers=[Timer("repair", "gamma", shape=2.5, mean="m")],
    parameters={"λ": 0.01, "z": -1, "δ": 0, "λn": "(1+δ)*λ", "m": "5/2", "p": 0.9, "f": 0.5},
    name="Branching",
)

# A repair that runs on through a second failure.
STANDBY = Model(
    [State(0), State(1, busy=True), State(2, "failed", busy=True)],
    [
        Transition(0, 1, "λ"),
        Transition(1, 0, timer="repair"),
        Transition(1, 2, "λ", continues="repair"),
        Transition(2, 1, timer="repair"),
    ],
    timers=[Timer("repair", "deterministic", value="1/w")],
    parameters={"λ": 0.01, "w": 0.8},
)

# The first state is left for good, for one of two closed classes.
ENDINGS = Model(
    [State("new"), State("worn"), State("down", "failed", busy=True), State("scrap", "failed")],
    [
        Transition("new", "worn", "λ1"),
        Transition("new", "scrap", "λ2"),
        Transition("worn", "down", "λ3"),
        Transition("down", "worn", "w"),
    ],
    parameters={"λ1": 0.1, "λ2": 0.01, "λ3": 0.2, "w": 2},
    profit=Profit(10, 1, 1),
)

_MARKUP = "</script><b>'\"$x$&amp;"
HOSTILE = Model(
    [State(_MARKUP), State("down", "failed")],
    [Transition(_MARKUP, "down", "λ"), Transition("down", _MARKUP, "constructor")],
    parameters={"λ": 0.1, "constructor": 2},
    name=_MARKUP,
)


def random_model(draw):
    """Five states, nine rates and one timer, with no promise that every state leads back."""
    states = [State(k, "failed" if k > 2 else "up", busy=draw.random() < 0.5) for k in range(5)]
    moves = [Transition(draw.randrange(5), draw.randrange(5), f"r{k}") for k in range(5, 9)]
    moves += [Transition(k, draw.choice([(k + 1) % 5] * 9 + [k]), f"r{k}") for k in range(5)]
    return Model(
        states,
        [*moves, Transition(draw.randrange(5), draw.randrange(5), timer="g")],
        timers=[Timer("g", "exponential", rate="w")],
        parameters={"w": 1, **{f"r{k}": 1 for k in range(9)}},
    )
