items:
  - item: Illustration
    model: equal-rates
    formulas:
      - {name: mtsf, gives: mtsf, printed: 2*w/(2*w+λ)}
      - {name: availability, gives: availability, printed: (μ0+μ1)/(μ0+μ1+μ2)}
      - {name: busy, gives: busy, printed: λ/(2*w+λ)}
      - {name: visits, gives: visits, printed: μ2/(μ0+μ1+μ2)}
      - {name: profit, gives: profit, printed: (2000*w-150*λ)/(2*w+λ)}
