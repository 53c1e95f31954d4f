parameters: {λ1: 0.02, w2: 0.25}
states:
  new: {status: up}
  down: {status: failed, busy: true}
transitions:
  - {from: new, to: down, rate: λ1}
  - {from: down, to: new, rate: w2}
