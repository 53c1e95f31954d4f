format: 1
title: A single unit that fails in two stages
citation: The copy used has no title page, so its authors and journal are not known to us.
order: 5
base: 0
models:
  general: {law: general}
  equal-rates:
    substitute: {λ1: λ, λ2: λ, w1: w}
