format: 1
name: Press
parameters: {λ1: 0.02, λ2: 0.03, w1: 0.5, w2: 0.25, R: 100}
states:
  new: {status: up}
  worn: {status: reduced, busy: true}
  down: {status: failed, busy: true}
timers:
  g: {distribution: exponential, rate: w1}
transitions:
  - {from: new, to: worn, rate: λ1}
  - {from: worn, to: new, timer: g}
  - {from: worn, to: down, rate: λ2}
  - {from: down, to: new, rate: w2}
profit: {revenue: R, busy_cost: 10}
