items:
  - item: Section 8
    model: equal-rates
    formulas:
      - {name: mtsf, gives: mtsf, printed: 1/4λ, reading: 1/(4*λ)}
      - {name: availability, gives: availability, printed: (3*λ*w^2+4*λ*w+λ)/(5*λ*w^2+2*w*λ^2+6*λ*w+2*λ)}
