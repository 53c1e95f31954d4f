# Rebuilt from the paper's Table 5. The rates are those of the first cell of its Table 8.
name: Two units with partial failure
parameters:
  λ: 0.01
  λ1: 0.005
  λ2: 0.005
  α: 0.8
  β: 0.8
  ω: 0.8
  C1: 10
  C2: 1
  C3: 1
states:
  0: {status: up, label: AB}
  1: {status: reduced, label: A′B, busy: true, visit: true}
  2: {status: failed, label: aB, busy: true}
  3: {status: failed, label: Ab, busy: true, visit: true}
  4: {status: failed, label: A′b, busy: true}
timers:
  g: {distribution: exponential, rate: α}
  h: {distribution: exponential, rate: β}
  f: {distribution: exponential, rate: ω}
transitions:
  - {from: 0, to: 1, rate: λ1}
  - {from: 0, to: 3, rate: λ}
  - {from: 1, to: 0, timer: g}
  - {from: 1, to: 2, rate: λ2}
  - {from: 1, to: 4, rate: λ}
  - {from: 2, to: 0, timer: h}
  - {from: 3, to: 0, timer: f}
  - {from: 4, to: 1, timer: f}
profit: {revenue: C1, busy_cost: C2, visit_cost: C3}
