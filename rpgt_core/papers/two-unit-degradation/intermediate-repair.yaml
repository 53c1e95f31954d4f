# Our reading of the first corollary, whose only description is its heading: intermediate repair
# is feasible. It is model.yaml with one more move, 3 → 0: the server mends unit A while it is
# reduced. So state 3 is busy, and an entry into it is a visit. The name w5 is ours.
name: Two units with intermediate repair
parameters:
  λ1: 0.005
  λ2: 0.005
  λ3: 0.005
  λ5: 0.005
  λn: 0.005
  w1: 0.8
  w2: 0.8
  w3: 0.8
  w4: 0.8
  w5: 0.8
  R0: 1000
  R1: 50
  R2: 100
states:
  0: {status: up, label: AB}
  1: {status: failed, label: Ab, busy: true, visit: true}
  2: {status: failed, label: Āb, busy: true, visit: true}
  3: {status: reduced, label: ĀB, busy: true, visit: true}
  4: {status: failed, label: aB, busy: true, visit: true}
  5: {status: up, label: A¹B}
  6: {status: failed, label: A¹b, busy: true, visit: true}
  7: {status: failed, label: a¹B, busy: true, visit: true}
timers:
  g: {distribution: exponential, rate: w4}
transitions:
  - {from: 0, to: 1, rate: λ5}
  - {from: 0, to: 3, rate: λ1}
  - {from: 0, to: 4, rate: λ3}
  - {from: 1, to: 0, rate: w3}
  - {from: 2, to: 3, rate: w3}
  - {from: 3, to: 0, rate: w5}
  - {from: 3, to: 2, rate: λ5}
  - {from: 3, to: 4, rate: λ2}
  - {from: 4, to: 5, rate: w1}
  - {from: 5, to: 6, rate: λ5}
  - {from: 5, to: 7, rate: λn}
  - {from: 6, to: 5, rate: w3}
  - {from: 7, to: 5, rate: w2}
  - {from: 7, to: 0, timer: g}
profit: {revenue: R0, busy_cost: R1, visit_cost: R2}
