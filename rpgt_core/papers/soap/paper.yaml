format: 1
title: Availability of a soap plant
citation: The copy used has no title page, so its authors and journal are not known to us.
order: 1
base: 0
models:
  general: {law: general}
  equal-rates:
    substitute: {λ1: λ, λ2: λ, λ3: λ, λ4: λ, ω1: ω, ω2: ω, ω3: ω, ω4: ω}
