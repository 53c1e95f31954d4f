format: 1
title: A single unit that fails in two stages
citation: The copy used has no title page, so its authors and journal are not known to us.
order: 5
base: 0
models:
  general: {law: general}
  equal-rates:
    substitute: {λ1: λ, λ2: λ, w1: w}
  degradation:
    file: degradation.yaml
    note: The model is our own reading of the abstract, which gives no diagram.
  dairy:
    file: dairy.yaml
    note: The model is our own reading of the introduction, which gives no diagram.
matters:
  Table 5: It holds the availability, so the MTSF seems short and seems to rise with the repair rate.
  Table 8: It holds the busy fraction, so the visits seem to fall with the repair rate.
  mtsf-repair: Nothing is repaired before the first failure, so faster repair cannot lengthen the MTSF.
  visits-repair: Faster repair brings more visits, and the paper claims the opposite.
  Table 9: It was computed at faster repair rates than its labels say, and so overstates the profit.
