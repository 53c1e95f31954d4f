# Rebuilt from the paper's Table 3. The rates are those of the first cell of its tables.
# It assumes a general repair time and tabulates an exponential one: the name g is ours.
name: Single unit
parameters:
  λ1: 0.5
  λ2: 0.5
  w1: 0.8
  R0: 1000
  R1: 50
  R2: 100
states:
  0: {status: up, label: A}
  1: {status: reduced, label: Ā}
  2: {status: failed, label: a, busy: true, visit: true}
timers:
  g: {distribution: exponential, rate: w1}
transitions:
  - {from: 0, to: 1, rate: λ1}
  - {from: 1, to: 2, rate: λ2}
  - {from: 2, to: 0, timer: g}
profit: {revenue: R0, busy_cost: R1, visit_cost: R2}
