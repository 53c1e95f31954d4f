format: 1
title: Availability of a soap plant
citation: The copy used has no title page, so its authors and journal are not known to us.
order: 1
base: 0
models:
  general: {law: general}
  equal-rates:
    substitute: {λ1: λ, λ2: λ, λ3: λ, λ4: λ, ω1: ω, ω2: ω, ω3: ω, ω4: ω}
matters:
  busy-repair: Faster repair makes the server less busy, and the paper concludes the opposite.
  Table 8: Its entries cannot be shares of time, and they move the wrong way with the repair rate.
  Table 6: It shows a large gain in the MTSF from faster repair, where the model gains almost none.
