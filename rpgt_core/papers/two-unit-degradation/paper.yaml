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
    note: The corollary has no diagram. We read its heading as one more move, from 3 to 0.
  perfect-repair:
    file: perfect-repair.yaml
  corollary-2:
    like: perfect-repair
    substitute: {λ1: λ, λ2: λ, λ3: λ, λ5: λ, w1: w, w3: w}
    parameters: {λ: 0.5, w: 0.5}
    note: The corollary has no diagram. We read its heading as a repair from 4 to 0, not to 5.
  no-direct-failure:
    like: perfect-repair
    substitute: {λ1: λ, λ2: λ, λ3: 0, λ5: λ, w1: w, w3: w}
    parameters: {λ: 0.5, w: 0.5}
matters:
  Table 8: It shows far more time lost than the model does, since its formula cannot pass 3/4.
  Table 7: It overstates the MTSF, because it lets the system pass through a failed state.
  Table 10: It overstates the visits several times over, and so the cost of service.
  Profit table: Its profits rest on the wrong availability and visits.
  Corollary 1: >-
    No diagram can give its MTSF or its visits, so it cannot show what intermediate repair is worth.
  Corollary 2: It drops the direct failure, and gives an availability as the MTSF.
