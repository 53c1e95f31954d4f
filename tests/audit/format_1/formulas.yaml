format: 1
where: {G: g_star(λ2)}
items:
  - item: Section 2
    model: general
    where: {L: "(new,worn,new)"}
    formulas:
      - {gives: p_worn_new, printed: g*(λ2), reading: G}
      - {gives: mu_worn, printed: (1-G)/λ2, note: A note.}
      - {gives: sojourn_down, printed: 1/w2}
      - {gives: V_new_down, printed: 1 - L}
      - {gives: m_g, printed: 1/w, model: erlang}
      - {gives: visits, unchecked: It is smudged.}
  - item: Section 3
    model: equal
    formulas:
      - {name: mtsf, gives: mtsf, printed: (w+2*λ)/λ^2}
      - gives: availability
        printed: w/(w+2*λ)
        model: equal
        causes:
          - {kind: loops, text: Circuits are multiplied., rule: multiplied}
          - {kind: slip, text: It has a stray 2 and omits a state., mend: {2*λ: λ}, gives: 1 - busy}
      - gives: mtsf
        model: main
        printed: 1/λ1
        causes: [{kind: other-model, text: The press does not wear., model: sturdy}]
