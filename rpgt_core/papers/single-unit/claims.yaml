# Each claim is given in our own words. On our own two models, each rate runs from half to twice its
# default: a counterexample at absurd rates would be unfair to the paper.
claims:
  - item: Abstract
    says: The unit degrades with each repair, and is at last replaced.
    unchecked: >-
      The model that the paper solves has perfect repair and no replacement. We build the system of
      the abstract ourselves.

  - item: Introduction
    says: >-
      The paper solves a dairy with a cold standby and an imperfect switch, and proves its trends by
      derivatives.
    unchecked: >-
      It has no such model and no derivatives. We test the trends on its model, and on our readings
      of the two systems that it describes.

  - item: Introduction, on the solved model
    name: availability-repair
    says: Availability rises with the repair rates.
    quantity: availability
    rises_with: [w1]

  - item: Introduction, on the solved model
    name: availability-failure
    says: Availability falls with the failure rates.
    quantity: availability
    falls_with: [λ1, λ2]

  - item: Introduction, on the solved model
    name: mtsf-repair
    says: The MTSF rises with the repair rates.
    quantity: mtsf
    rises_with: [w1]
    causes:
      - kind: other-measure
        text: It is true of the availability, which Table 5 repeats.
        quantity: availability

  - item: Introduction, on the solved model
    name: mtsf-failure
    says: The MTSF falls with the failure rates.
    quantity: mtsf
    falls_with: [λ1, λ2]

  - item: Introduction, on the solved model
    name: busy-repair
    says: The busy period falls with the repair rates.
    quantity: busy
    falls_with: [w1]

  - item: Introduction, on the solved model
    name: busy-failure
    says: The busy period rises with the failure rates.
    quantity: busy
    rises_with: [λ1, λ2]

  - item: Introduction, on the solved model
    name: visits-repair
    says: The number of visits falls with the repair rates.
    quantity: visits
    falls_with: [w1]
    causes:
      - kind: other-measure
        text: It is true of the busy fraction, which Table 8 repeats.
        quantity: busy

  - item: Introduction, on the solved model
    name: visits-failure
    says: The number of visits rises with the failure rates.
    quantity: visits
    rises_with: [λ1, λ2]

  - item: Introduction, on our degradation model
    name: degradation-availability-repair
    says: Availability rises with the repair rates.
    model: degradation
    quantity: availability
    rises_with: [w1, w2, w3]
    within: &degradation
      {λ1: [0.25, 1], λ2: [0.25, 1], λ3: [0.05, 0.2], λ4: [0.35, 1.4],
       w1: [0.4, 1.6], w2: [0.4, 1.6], w3: [0.2, 0.8]}

  - item: Introduction, on our degradation model
    name: degradation-availability-failure
    says: Availability falls with the failure rates.
    model: degradation
    quantity: availability
    falls_with: [λ1, λ2, λ3, λ4]
    within: *degradation

  - item: Introduction, on our degradation model
    name: degradation-mtsf-repair
    says: The MTSF rises with the repair rates.
    model: degradation
    quantity: mtsf
    rises_with: [w1, w2, w3]
    within: *degradation

  - item: Introduction, on our degradation model
    name: degradation-mtsf-failure
    says: The MTSF falls with the failure rates.
    model: degradation
    quantity: mtsf
    falls_with: [λ1, λ2, λ3]
    note: We leave out the rates that act only after the first failure.
    within: *degradation

  - item: Introduction, on our degradation model
    name: degradation-busy-repair
    says: The busy period falls with the repair rates.
    model: degradation
    quantity: busy
    falls_with: [w1, w2, w3]
    within: *degradation

  - item: Introduction, on our degradation model
    name: degradation-busy-failure
    says: The busy period rises with the failure rates.
    model: degradation
    quantity: busy
    rises_with: [λ1, λ2, λ3, λ4]
    within: *degradation

  - item: Introduction, on our degradation model
    name: degradation-visits-repair
    says: The number of visits falls with the repair rates.
    model: degradation
    quantity: visits
    falls_with: [w1, w2, w3]
    within: *degradation

  - item: Introduction, on our degradation model
    name: degradation-visits-failure
    says: The number of visits rises with the failure rates.
    model: degradation
    quantity: visits
    rises_with: [λ1, λ2, λ3, λ4]
    within: *degradation

  - item: Introduction, on our dairy model
    name: dairy-availability-repair
    says: Availability rises with the repair rates.
    model: dairy
    quantity: availability
    rises_with: [w1, w2, w3]
    within: &dairy
      {λ1: [0.025, 0.1], λ2: [0.05, 0.2], λ3: [0.005, 0.02],
       w1: [0.4, 1.6], w2: [0.25, 1], w3: [1, 4]}

  - item: Introduction, on our dairy model
    name: dairy-availability-failure
    says: Availability falls with the failure rates.
    model: dairy
    quantity: availability
    falls_with: [λ1, λ2, λ3]
    within: *dairy

  - item: Introduction, on our dairy model
    name: dairy-mtsf-repair
    says: The MTSF rises with the repair rates.
    model: dairy
    quantity: mtsf
    rises_with: [w1]
    note: We leave out the rates that act only after the first failure.
    within: *dairy

  - item: Introduction, on our dairy model
    name: dairy-mtsf-failure
    says: The MTSF falls with the failure rates.
    model: dairy
    quantity: mtsf
    falls_with: [λ1, λ2, λ3]
    within: *dairy

  - item: Introduction, on our dairy model
    name: dairy-busy-repair
    says: The busy period falls with the repair rates.
    model: dairy
    quantity: busy
    falls_with: [w1, w2, w3]
    within: *dairy

  - item: Introduction, on our dairy model
    name: dairy-busy-failure
    says: The busy period rises with the failure rates.
    model: dairy
    quantity: busy
    rises_with: [λ1, λ2, λ3]
    within: *dairy

  - item: Introduction, on our dairy model
    name: dairy-visits-repair
    says: The number of visits falls with the repair rates.
    model: dairy
    quantity: visits
    falls_with: [w1, w2, w3]
    within: *dairy

  - item: Introduction, on our dairy model
    name: dairy-visits-failure
    says: The number of visits rises with the failure rates.
    model: dairy
    quantity: visits
    rises_with: [λ1, λ2, λ3]
    within: *dairy

  - item: Conclusion
    name: same-mtsf
    says: Its MTSF is the same as other techniques give.
    model: equal-rates
    quantity: mtsf
    equals: 2*w/(2*w+λ)
    note: The paper prints no comparison, so we make one.
    causes:
      - kind: other-measure
        text: Its formula is that of the availability.
        quantity: availability

  - item: Conclusion
    says: The results of a corollary match those of other researchers.
    unchecked: The paper has no corollary.
