# Rebuilt from the paper's Table 4. The rates are those of the first cell of its tables.
# The paper gives no values for the costs: these are ours.
name: Soap plant
parameters:
  λ1: 0.0005
  λ2: 0.0005
  λ3: 0.0005
  λ4: 0.0005
  ω1: 0.8
  ω2: 0.8
  ω3: 0.8
  ω4: 0.8
  C1: 1000
  C2: 50
  C3: 100
states:
  0: {status: up, label: ABC}
  1: {status: reduced, label: ĀBC, busy: true, visit: true}
  2: {status: failed, label: aBC, busy: true}
  3: {status: failed, label: AbC, busy: true, visit: true}
  4: {status: failed, label: ABc, busy: true, visit: true}
  5: {status: failed, label: ĀbC, busy: true}
  6: {status: failed, label: ĀBc, busy: true}
timers:
  g1: {distribution: exponential, rate: ω1}
  g2: {distribution: exponential, rate: ω2}
  g3: {distribution: exponential, rate: ω3}
  g4: {distribution: exponential, rate: ω4}
transitions:
  - {from: 0, to: 1, rate: λ1}
  - {from: 0, to: 3, rate: λ3}
  - {from: 0, to: 4, rate: λ4}
  - {from: 1, to: 0, timer: g1}
  - {from: 1, to: 2, rate: λ2}
  - {from: 1, to: 5, rate: λ3}
  - {from: 1, to: 6, rate: λ4}
  - {from: 2, to: 0, timer: g2}
  - {from: 3, to: 0, timer: g3}
  - {from: 4, to: 0, timer: g4}
  - {from: 5, to: 1, timer: g3}
  - {from: 6, to: 1, timer: g4}
profit: {revenue: C1, busy_cost: C2, visit_cost: C3}
