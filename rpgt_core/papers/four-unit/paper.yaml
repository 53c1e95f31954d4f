format: 1
title: Four units, one of which degrades after repair
citation: The copy used has no title page, so its authors and journal are not known to us.
order: 3
base: 3
models:
  general: {law: general}
  equal-rates:
    substitute: {λ1: λ, λ2: λ, λ3: λ, λ4: λ, λ5: λ, λ6: λ,
                 w1: w, w2: w, w3: w, w4: w, w5: w, w6: w, w7: w}
matters:
  mtsf-repair: At equal rates faster repair does not lengthen the MTSF, as the paper concludes it does.
  Availability table: It understates the time lost, and follows neither the model nor its own formula.
