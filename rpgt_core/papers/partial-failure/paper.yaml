format: 1
title: Profit and behaviour of two units with partial failure
citation: The copy used has no title page, so its authors and journal are not known to us.
order: 4
base: 0
models:
  general: {law: general}
matters:
  Table 7: >-
    At the failure rate stated over it, the profit falls short of five times the cost, though
    its trends still hold.
