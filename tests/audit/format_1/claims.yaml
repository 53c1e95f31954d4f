format: 1
claims:
  - {item: Conclusion, says: Repair helps., quantity: availability, rises_with: [w1, w2], note: A note.}
  - {item: Conclusion, says: Late repair is too late., quantity: mtsf, independent_of: w2}
  - {item: Conclusion, says: It has a closed form., model: equal, quantity: busy, equals: λ/(w+λ)}
  - item: Conclusion
    says: It is nearly always up.
    model: equal
    quantity: availability
    between: [0.99, 1]
    within: {λ: [0.01, 0.05], w: 0.5}
  - item: Conclusion
    name: slow
    says: Faster repair shortens the MTSF.
    quantity: mtsf
    falls_with: w1
    causes: [{kind: other-measure, text: It is true of the busy fraction., quantity: busy}]
  - {item: Conclusion, says: The method is easy., unchecked: That is a matter of taste.}
