format: 1
title: >-
  Availability modeling two units system subject to degradation post repair after complete
  failure using RPGT
citation: "Ritikesh Kumar and Pardeep Goel, IJAR 2016; 2(2): 775-787."
order: 2
base: 5
models:
  general: {law: general}
  equal-rates:
    substitute: {λ1: λ, λ2: λ, λ3: λ, λ5: λ, λn: λ, w1: w, w2: w, w3: w, w4: w}
  intermediate-repair:
    file: intermediate-repair.yaml
  corollary-1:
    like: intermediate-repair
    substitute: {λ1: λ, λ2: λ, λ3: λ, λ5: λ, λn: λ, w1: w, w2: w, w3: w, w4: w, w5: w}
    parameters: {λ: 0.5, w: 0.5}
  perfect-repair:
    file: perfect-repair.yaml
  corollary-2:
    like: perfect-repair
    substitute: {λ1: λ, λ2: λ, λ3: λ, λ5: λ, w1: w, w3: w}
    parameters: {λ: 0.5, w: 0.5}
  no-direct-failure:
    like: perfect-repair
    substitute: {λ1: λ, λ2: λ, λ3: 0, λ5: λ, w1: w, w3: w}
    parameters: {λ: 0.5, w: 0.5}
