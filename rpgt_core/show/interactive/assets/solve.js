// Play back the steps that tape.py recorded from the solver.

// Each law gives [g*(s), (1 − g*(s))/s], the second without cancellation, as solve/settle.py does.
const decay = (x) => (x === 0 ? 1 : -Math.expm1(-x) / x);
const LAWS = {
  deterministic: (s, value) => [Math.exp(-s * value), value * decay(s * value)],
  gamma(s, shape, mean) {
    const exponent = shape * Math.log1p((s * mean) / shape);
    return [Math.exp(-exponent), s === 0 ? mean : -Math.expm1(-exponent) / s];
  },
  uniform(s, low, high) {
    const [reached, waited] = LAWS.deterministic(s, low);
    const x = s * (high - low);
    let series = 1;
    for (let k = 18; k > 2; k--) series = 1 - (x / k) * series;
    const rest = x < 1 ? series / 2 : (1 - decay(x)) / x;
    return [reached * decay(x), waited + reached * (high - low) * rest];
  },
};

const ARITHMETIC = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0 ? NaN : a / b),
  "^": Math.pow,
  exp: Math.exp,
  log: Math.log,
  sqrt: Math.sqrt,
};

// In the elimination, a zero weight is an arc that is not there: it stays zero whatever it meets.
// A state with no way out then holds the system for an infinite time, as it should. A number
// that has merely grown too large must not pass for that infinity.
const bounded = (x, a, b) => (Number.isFinite(a + b) && Math.abs(x) > 1e300 ? NaN : x);
const ELIMINATION = {
  ...ARITHMETIC,
  ...LAWS,
  "*": (a, b) => (a === 0 || b === 0 ? 0 : bounded(a * b, a, b)),
  "/": (a, b) => (a === 0 ? 0 : b === 0 ? a * Infinity : bounded(a / b, a, b)),
  transform: (pair) => pair[0],
  sojourn: (pair) => pair[1],
};

// The checks that fail and, if none does, the measures. One that the steps cannot give is null.
function solve(program, values) {
  const results = [];
  for (const [operation, ...operands] of program.steps) {
    const operations = results.length < program.expressions ? ARITHMETIC : ELIMINATION;
    if (operation === "number") results.push(Number(operands[0]));
    else if (operation === "parameter") results.push(values.get(operands[0]));
    else results.push(operations[operation](...operands.map((at) => results[at])));
  }
  const failed = program.checks.filter(
    ({ at, range }) => !(results[at] >= range[0] && results[at] <= range[1]),
  );
  const applies = program.positive.every((at) => results[at] > 0);
  const measures = Object.entries(program.measures).map(([name, at]) => [
    name,
    applies && !Number.isNaN(results[at]) ? results[at] : null,
  ]);
  return { failed, measures: failed.length ? null : Object.fromEntries(measures) };
}
