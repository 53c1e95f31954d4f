# Each reading restores the brackets and signs of multiplication that the printed line leaves out.
# Of a long working, the first and last lines are audited.
where:
  G: g_star(w2)
  a: λ1+λ3
  n: λn+λ5
  D: 2*w^2+3*λ*w+4*λ^2
  E: 2*(w+λ)^2+λ*(2*λ+w)^2
items:
  - item: Table 5
    model: general
    formulas:
      - {gives: p_0_1, printed: λ5/(λ1+λ3+λ5)}
      - {gives: p_0_3, printed: λ1/(λ1+λ3+λ5)}
      - {gives: p_0_4, printed: λ3/(λ1+λ3+λ5)}
      - {gives: p_1_0, printed: 1}
      - {gives: p_2_3, printed: 1}
      - {gives: p_3_2, printed: λ5/(λ2+λ5)}
      - {gives: p_3_4, printed: λ2/(λ2+λ5)}
      - {gives: p_4_5, printed: 1}
      - {gives: p_5_6, printed: λ5/(λn+λ5)}
      - {gives: p_5_7, printed: λn/(λn+λ5)}
      - {gives: p_6_5, printed: 1}
      - {gives: p_7_5, printed: 1-g*(w2), reading: 1-G}
      - {gives: p_7_0, printed: g*(w2), reading: G}

  - item: Table 6
    model: general
    formulas:
      - {gives: μ0, printed: 1/(λ1+λ3+λ5)}
      - {gives: μ1, printed: 1/w3}
      - {gives: μ2, printed: 1/w3}
      - {gives: μ3, printed: 1/(λ2+λ5)}
      - {gives: μ4, printed: 1/w1}
      - {gives: μ5, printed: 1/(λn+λ5)}
      - {gives: μ6, printed: 1/w3}
      - {gives: μ7, printed: 1-g*(w2)/w3, reading: (1-G)/w3}

  - item: Path factors from state 5
    model: general
    formulas:
      - {gives: V_5_0, printed: "p5,7p7,0/1-p0,1p1,0", reading: "(5,7,0)/(1-(0,1,0))"}
      - gives: V_5_0
        printed: (f*w2 λn λ1+λ3+λ5)/(λ1+λ3)(λn+λ5)
        reading: G*λn*(λ1+λ3+λ5)/(a*n)
        note: "We read f* as g*: the paper uses both for the replacement time."
      - gives: V_5_1
        printed: (5,7,0,3,1)/1-(0,1,0)
        reading: (5,7,0,3,1)/(1-(0,1,0))
        causes:
          - kind: misprint
            text: The path has a stray 3.
            mend: {"0,3,1": "0,1"}
      - {gives: V_5_1, printed: "p5,7p7,0p0,1/(1-p0,1p1,0)", reading: "(5,7,0,1)/(1-(0,1,0))"}
      - {gives: V_5_1, printed: (g*w2 λnλ5)/(λ1+λ3)(λn+λ5), reading: G*λn*λ5/(a*n)}
      - gives: V_5_2
        printed: p5,7p7,0p0,3p3,2/(1-p0,1p1,0)(1-p3,2p2,3)
        reading: (5,7,0,3,2)/((1-(0,1,0))*(1-(3,2,3)))
      - {gives: V_5_2, printed: (g* λ1λnλ5)/λ2(λ1+λ3)(λ1+λ5), reading: G*λ1*λn*λ5/(λ2*a*(λ1+λ5))}
      - gives: V_5_3
        printed: p5,7p7,0p0,3/(1-p0,1p1,0)(1-p3,2p2,3)
        reading: (5,7,0,3)/((1-(0,1,0))*(1-(3,2,3)))
      - gives: V_5_3
        printed: (g*w2 λ1λn)(λ2+λ5)/λ2(λ1+λ3)(λn+λ5)
        reading: G*λ1*λn*(λ2+λ5)/(λ2*a*n)
      - gives: V_5_4
        printed: p5,7p7,0p0,3p3,4/(1-p0,1p1,0)(1-p3,2p2,3) + p5,7p7,0p0,4/(1-p0,1p1,0)
        reading: (5,7,0,3,4)/((1-(0,1,0))*(1-(3,2,3))) + (5,7,0,4)/(1-(0,1,0))
      - {gives: V_5_4, printed: (g* λn w2)/(λn+λ5), reading: G*λn/n}
      - gives: V_5_5
        printed: >-
          p5,7p7,0p0,3p0,4p4,5/(1-p0,1p1,0)(1-p3,2p2,3) + p5,7p7,0p0,4p4,5/(1-p0,1p1,0) + p5,6p6,5 +
          p5,7p7,5
        reading: >-
          (5,7,0,3)*p_0_4*p_4_5/((1-(0,1,0))*(1-(3,2,3))) + (5,7,0,4,5)/(1-(0,1,0)) + (5,6,5) +
          (5,7,5)
      - {gives: V_5_5, printed: 0+1 = 1, reading: 1}
      - gives: V_5_5
        printed: >-
          g*(w2)(λn/λn+λ5)λ3(λ1λ2+λ1λ5+λ2λ1+λ2λ3+λ2λ5) / λ2(λ1+λ3)(λ1+λ3+λ5) + (λ5+λn
          1-g*w2)/(λn+λ5)
        reading: G*λn/n*λ3*(λ1*λ2+λ1*λ5+λ2*λ1+λ2*λ3+λ2*λ5)/(λ2*a*(λ1+λ3+λ5)) + (λ5+λn*(1-G))/n
        note: This line stands after the right answer, 1.
      - {gives: V_5_6, printed: λ5/(λn+λ5)}
      - {gives: V_5_7, printed: λn/(λn+λ5)}

  - item: Path factors from state 0
    model: general
    formulas:
      - {gives: V_0_3, printed: "p0,3/1-p3,2p2,3", reading: "(0,3)/(1-(3,2,3))"}
      - gives: V_0_3
        printed: (λ1λ2+λ1λ3)(λ1λ2+λ3λ2+λ2λ5)
        reading: (λ1*λ2+λ1*λ3)/(λ1*λ2+λ3*λ2+λ2*λ5)
        note: We restore a sign of division.
      - gives: V_0_0
        printed: >-
          (0,1,0) + (0,3,4,5,7,0)/(1-3,2,3)(1-5,7,5)(1-5,6,5) + (0,4,5,7,0)/(1-5,6,5)(1-5,7,5)
        reading: >-
          (0,1,0) + (0,3,4,5,7,0)/((1-(3,2,3))*(1-(5,7,5))*(1-(5,6,5))) +
          (0,4,5,7,0)/((1-(5,6,5))*(1-(5,7,5)))
      - gives: V_0_0
        printed: >-
          p0,1p1,0 + p0,3p3,4p4,5p5,7p7,0/(1-p3,2p2,3)(1-p5,7p7,5)(1-p5,6p6,5) +
          p0,4p4,5p5,7p7,5/(1-p5,6p6,5)(1-p5,7p7,5)
        reading: >-
          (0,1,0) + (0,3,4,5,7,0)/((1-(3,2,3))*(1-(5,7,5))*(1-(5,6,5))) +
          (0,4,5,7,5)/((1-(5,6,5))*(1-(5,7,5)))
      - gives: V_0_0
        printed: (λ1λ2+λ1λ3)(λ1λ2+λ3λ2+λ2λ5)
        reading: (λ1*λ2+λ1*λ3)/(λ1*λ2+λ3*λ2+λ2*λ5)

  - item: MTSF
    model: general
    formulas:
      - gives: mtsf
        printed: V0,0μ0+V0,3μ3
        reading: V_0_0*μ0 + V_0_3*μ3
        causes:
          - kind: failed-circuit
            text: It counts the circuit (3,2,3), which passes through the failed state 2.
            gives: μ0 + (0,3)/(1-(3,2,3))*μ3
      - gives: mtsf
        printed: λ2(λ2+λ5)+λ1(λ2+λ3)/λ2(λ2+λ5)(λ1+λ3+λ5)
        reading: (λ2*(λ2+λ5) + λ1*(λ2+λ3))/(λ2*(λ2+λ5)*(λ1+λ3+λ5))
        causes:
          - kind: failed-circuit
            text: >-
              It counts the circuit (3,2,3), which passes through the failed state 2. It also has λ3
              for λ5 in one place.
            mend: {λ2+λ3: λ2+λ5}
            gives: μ0 + (0,3)/(1-(3,2,3))*μ3
      - name: mtsf
        gives: mtsf
        printed: (2/3)(1/λ)
        reading: 2/(3*λ)
        model: equal-rates
        causes:
          - kind: failed-circuit
            text: It counts the circuit (3,2,3), which passes through the failed state 2.
            gives: μ0 + (0,3)/(1-(3,2,3))*μ3

  - item: Availability
    model: general
    formulas:
      - gives: availability
        printed: >-
          V5,5f5μ5+V5,0f0μ0+V5,3f3μ3 + V5,0μ0+V5,1μ1+V5,2μ2+V5,3μ3+V5,4μ4+V5,5μ5+V5,6μ6+V5,7μ7
        reading: >-
          (V_5_5*μ5 + V_5_0*μ0 + V_5_3*μ3)/(V_5_0*μ0 + V_5_1*μ1 + V_5_2*μ2 + V_5_3*μ3 + V_5_4*μ4 +
          V_5_5*μ5 + V_5_6*μ6 + V_5_7*μ7)
        note: The extracted text has a plus sign where we read a sign of division.
      - gives: availability
        printed: >-
          [(1/(λn+λ5)) + g*(w2)λn/(λ1+λ3)(λn+λ5) + g*(w2)λ1λn/λ2(λ1+λ3)(λn+λ5)] /
          [g*(w2)λn/(λ1+λ3)(λn+λ5) + g*(w2)λnλ5/w3(λ1+λ3)(λn+λ5) +
          g*(w2)λ1(λn+λ5)/w3λ2(λ1+λ3)(λ1+λ5) + g*(w2)λ1λnλ5/w3λ2(λ1+λ3)(λ1+λ5) +
          g*(w2)λ1λn/λ2(λ1+λ3)(λn+λ5) + λng*(w2)/w1(λn+λ5) + 1/w1(λn+λ5) + λn/w3(λn+λ5) +
          1-g*(w2)λn/w2(λn+λ5)]
        reading: >-
          (1/n + G*λn/(a*n) + G*λ1*λn/(λ2*a*n)) / (G*λn/(a*n) + G*λn*λ5/(w3*a*n) +
          G*λ1*n/(w3*λ2*a*(λ1+λ5)) + G*λ1*λn*λ5/(w3*λ2*a*(λ1+λ5)) + G*λ1*λn/(λ2*a*n) + λn*G/(w1*n) +
          1/(w1*n) + λn/(w3*n) + (1-G)*λn/(w2*n))
        causes:
          - kind: several-slips
            text: Its denominator has a term too many, a stray w1, λ1 for λn, and λn for λ5.
            mend: {+ G*λ1*n/(w3*λ2*a*(λ1+λ5)): + 0, 1/(w1*n): 1/n, λ1+λ5: n, λn/(w3*n): λ5/(w3*n)}
      - name: availability
        gives: availability
        printed: (3w/4w+6λ)
        reading: 3*w/(4*w+6*λ)
        model: equal-rates
        note: It stays below 3/4 even when nothing fails.
        causes:
          - kind: wrong-denominator
            text: Its numerator is right. Its denominator has 4w+6λ for 3w+5λ.
            mend: {4*w+6*λ: 3*w+5*λ}

  - item: Busy period
    model: general
    formulas:
      - gives: busy
        printed: >-
          (V5,6μ6+V5,7μ7+V5,1μ1+V5,2μ2+V5,4μ4) /
          (V5,0μ0+V5,1μ1+V5,2μ2+V5,3μ3+V5,4μ4+V5,5μ5+V5,6μ6+V5,7μ7)
        reading: >-
          (V_5_6*μ6 + V_5_7*μ7 + V_5_1*μ1 + V_5_2*μ2 + V_5_4*μ4)/(V_5_0*μ0 + V_5_1*μ1 + V_5_2*μ2 +
          V_5_3*μ3 + V_5_4*μ4 + V_5_5*μ5 + V_5_6*μ6 + V_5_7*μ7)
      - gives: busy
        printed: >-
          [(λ5/(λn+λ5))(1/w3)(λn/(λn+λ5)) + 1-g*(w2)/w2 + g*(w2)λnλ5/w3(λ1+λ3)(λn+λ5) +
          g*(w2)λ1λnλ5/w2λ2(λ1+λ3)(λ1+λ5) + λng*(w2)/w1(λn+λ5)] / [g*(w2)λn/(λ1+λ3)(λn+λ5) +
          g*(w2)λnλ5/w3(λ1+λ3)(λn+λ5) + g*(w2)λ1λnλ5/w3λ2(λ1+λ3)(λ1+λ5) +
          g*(w2)λ1λn/λ2(λ1+λ3)(λn+λ5) + g*(w2)λn/w1(λn+λ5) + 1/(λn+λ5) + λ5/w3(λn+λ5) +
          1-g*(w2)λn/w2(λn+λ5)]
        reading: >-
          (λ5/n/w3*λn/n + (1-G)/w2 + G*λn*λ5/(w3*a*n) + G*λ1*λn*λ5/(w2*λ2*a*(λ1+λ5)) + λn*G/(w1*n))
          / (G*λn/(a*n) + G*λn*λ5/(w3*a*n) + G*λ1*λn*λ5/(w3*λ2*a*(λ1+λ5)) + G*λ1*λn/(λ2*a*n) +
          G*λn/(w1*n) + 1/n + λ5/(w3*n) + (1-G)*λn/(w2*n))
        note: The extracted text may be at fault for the plus sign.
        causes:
          - kind: several-slips
            text: It has a plus sign out of place, w2 for w3, and twice λ1 for λn.
            mend: {"*λn/n + ": " + λn/n*", w2*λ2: w3*λ2, λ1+λ5: n}
      - name: busy
        gives: busy
        printed: (5λ/4w+6λ)
        reading: 5*λ/(4*w+6*λ)
        model: equal-rates
        causes:
          - kind: wrong-denominator
            text: Its numerator is right. Its denominator has 4w+6λ for 3w+5λ.
            mend: {4*w+6*λ: 3*w+5*λ}

  - item: Visits
    model: general
    formulas:
      - gives: visits
        printed: >-
          (V5,7+V5,1+V5,2+V5,4+V5,6) / (V5,0μ0+V5,1μ1+V5,2μ2+V5,3μ3+V5,4μ4+V5,5μ5+V5,6μ6+V5,7μ7)
        reading: >-
          (V_5_7 + V_5_1 + V_5_2 + V_5_4 + V_5_6)/(V_5_0*μ0 + V_5_1*μ1 + V_5_2*μ2 + V_5_3*μ3 +
          V_5_4*μ4 + V_5_5*μ5 + V_5_6*μ6 + V_5_7*μ7)
      - gives: visits
        printed: >-
          [(λn/(λn+λ5)) + g*(w2)λnλ5/(λ1+λ3)(λn+λ5) + g*(w2)λ1λnλ5/λ2(λ1+λ3)(λ1+λ5) +
          g*(w2)λn/(λn+λ5) + λ5/(λn+λ5)] / [g*(w2)λn/(λ1+λ3)(λn+λ5) + g*(w2)λnλ5/w3(λ1+λ3)(λn+λ5) +
          g*(w2)λ1λnλ5/w3λ2(λ1+λ3)(λ1+λ5) + g*(w2)λ1λn/λ2(λ1+λ3)(λn+λ5) + g*(w2)λn/w1(λn+λ5) +
          1/(λn+λ5) + λ5/w3(λn+λ5) + 1-g*(w2)λn/w2(λn+λ5)]
        reading: >-
          (λn/n + G*λn*λ5/(a*n) + G*λ1*λn*λ5/(λ2*a*(λ1+λ5)) + G*λn/n + λ5/n) / (G*λn/(a*n) +
          G*λn*λ5/(w3*a*n) + G*λ1*λn*λ5/(w3*λ2*a*(λ1+λ5)) + G*λ1*λn/(λ2*a*n) + G*λn/(w1*n) + 1/n +
          λ5/(w3*n) + (1-G)*λn/(w2*n))
        causes:
          - kind: misprint
            text: It has λ1 for λn twice, as V(5,2) has once.
            mend: {λ1+λ5: n}
      - name: visits
        gives: visits
        printed: w(5λ+λ)/4w+6λ
        reading: w*(5*λ+λ)/(4*w+6*λ)
        model: equal-rates
        causes:
          - kind: wrong-denominator
            text: Its numerator is right. Its denominator has 4w+6λ for 3w+5λ.
            mend: {4*w+6*λ: 3*w+5*λ}

  - item: Formula over Table 8
    model: equal-rates
    formulas:
      - name: over-table-8
        gives: availability
        printed: w(5λ+1)/(4w+6λ)
        reading: w*(5*λ+1)/(4*w+6*λ)
        causes:
          - kind: other-measure
            text: It is the formula printed for the visits, with 1 for one λ.
            mend: {5*λ+1: 5*λ+λ}
            gives: w*(5*λ+λ)/(4*w+6*λ)

  - item: Profit function
    model: equal-rates
    formulas:
      - name: profit
        gives: profit
        printed: "[(2000w-250λ-2000wλ)/(4w+6λ)]"
        reading: (2000*w-250*λ-2000*w*λ)/(4*w+6*λ)
        note: It does not follow from the paper's own three formulas either.

  - item: Corollary 1
    model: corollary-1
    formulas:
      - name: corollary-1-mtsf
        gives: mtsf
        printed: "[2w(w+λ)²]/[2(w+λ)²+λ(2λ+w)²]"
        reading: 2*w*(w+λ)^2/E
      - name: corollary-1-availability
        gives: availability
        printed: "[2w(w+λ)]/[2w²+3λw+4λ²]"
        reading: 2*w*(w+λ)/D
        note: >-
          We also tried keeping or dropping each failure, and sending the repairs to other working
          states. None of those diagrams gives it.
      - name: corollary-1-busy
        gives: busy
        printed: 1-[2w²/(2w²+3λw+4λ²)]
        reading: 1 - 2*w^2/D
        note: >-
          This formula and the availability fit one system: it has no states 5 to 7 and no direct
          failure, state 4 is repaired to state 3, and state 1 is repaired at the rate 2w. We built
          it backwards from them, and nothing in the text describes it.
      - name: corollary-1-visits
        gives: visits
        printed: 1-[2w(w+λ)]/[2(w+λ)²+λ(2λ+w)²]
        reading: 1 - 2*w*(w+λ)/E
      - name: corollary-1-profit
        gives: profit
        printed: "[(1900w²+2000wλ)/(2w²+3λw+4λ²)] - [200w(w+λ)/2(w+λ)²+λ(2λ+w)²] - 150"
        reading: (1900*w^2+2000*w*λ)/D - 200*w*(w+λ)/E - 150
        causes:
          - kind: sign-slip
            text: >-
              It is built from the three formulas before it, with a plus for the minus in both the
              busy fraction and the visits.
            gives: 1000*2*w*(w+λ)/D - 50*(1 + 2*w^2/D) - 100*(1 + 2*w*(w+λ)/E)

  - item: Corollary 2
    model: corollary-2
    formulas:
      - name: corollary-2-mtsf
        gives: mtsf
        printed: "[2w/(2w+3λ)]"
        reading: 2*w/(2*w+3*λ)
        causes:
          - kind: other-measure
            text: It is the availability of the system with no direct failure, λ3 = 0.
            gives: availability
            model: no-direct-failure
      - name: corollary-2-busy
        gives: busy
        printed: "[3λ/(2w+3λ)]"
        reading: 3*λ/(2*w+3*λ)
        causes:
          - kind: other-model
            text: It is the busy fraction of the system with no direct failure, λ3 = 0.
            model: no-direct-failure
      - name: corollary-2-profit
        gives: profit
        printed: "[(1900w²+2000wλ)/(2w²+3λw+4λ²)] - [200w(w+λ)/2(w+λ)²+λ(2λ+w)²] - 150"
        reading: (1900*w^2+2000*w*λ)/D - 200*w*(w+λ)/E - 150
