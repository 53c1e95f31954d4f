items:
  - item: Particular case
    model: equal-rates
    formulas:
      - {name: mtsf, gives: mtsf, printed: 2/3λ, reading: 2/(3*λ)}
      - {name: availability, gives: availability, printed: (3w/4w+6λ), reading: 3*w/(4*w+6*λ)}
      - {name: busy, gives: busy, printed: (5λ/4w+6λ), reading: 5*λ/(4*w+6*λ)}
      - {name: over-table-8, gives: availability, printed: w(5λ+1)/(4w+6λ), reading: w*(5*λ+1)/(4*w+6*λ)}
      - {name: visits, gives: visits, printed: w(5λ+λ)/4w+6λ, reading: w*(5*λ+λ)/(4*w+6*λ)}
      - {name: profit, gives: 1000*availability - 50*busy - 100*visits, printed: (2000w−250λ−2000wλ)/(4w+6λ), reading: (2000*w-250*λ-2000*w*λ)/(4*w+6*λ)}
  - item: Corollary 1
    model: corollary-1
    formulas:
      - {name: corollary-1-mtsf, gives: mtsf, printed: 2*w*(w+λ)^2/(2*(w+λ)^2+λ*(2*λ+w)^2)}
      - {name: corollary-1-availability, gives: availability, printed: 2*w*(w+λ)/(2*w^2+3*λ*w+4*λ^2)}
      - {name: corollary-1-busy, gives: busy, printed: 1-2*w^2/(2*w^2+3*λ*w+4*λ^2)}
      - {name: corollary-1-visits, gives: visits, printed: 1-2*w*(w+λ)/(2*(w+λ)^2+λ*(2*λ+w)^2)}
      - {name: corollary-1-profit, gives: profit, printed: (1900*w^2+2000*w*λ)/(2*w^2+3*λ*w+4*λ^2)-200*w*(w+λ)/(2*(w+λ)^2+λ*(2*λ+w)^2)-150}
  - item: Corollary 2
    model: corollary-2
    formulas:
      - {name: corollary-2-mtsf, gives: mtsf, printed: 2*w/(2*w+3*λ)}
      - {name: corollary-2-busy, gives: busy, printed: 3*λ/(2*w+3*λ)}
      - {name: corollary-2-profit, gives: profit, printed: (1900*w^2+2000*w*λ)/(2*w^2+3*λ*w+4*λ^2)-200*w*(w+λ)/(2*(w+λ)^2+λ*(2*λ+w)^2)-150}
