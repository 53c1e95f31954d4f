where:
  D1: (1-p_1_4)*(μ0+p_0_3*μ3) + p_0_1*(μ1+p_1_2*μ2+p_1_4*μ4)
  A0: ((1-p_1_4)*μ0 + p_0_1*μ1)/D1
  B0: ((1-p_1_4)*p_0_3*μ3 + p_0_1*(μ1+p_1_2*μ2+p_1_4*μ4))/D1
  V0: ((1-p_1_4)*p_0_3 + p_0_1)/D1
items:
  - item: Section 4.3
    model: general
    formulas:
      - {name: availability, gives: availability, printed: A0}
      - {name: profit, gives: profit, printed: C1*A0 - C2*B0 - C3*V0}
