format: 1
items:
  - item: Table 1
    model: main
    paths:
      new: {down: "(new,worn,down)", new: "{new,worn,new}"}
    circuits:
      down:
        primary: {printed: "down, new, worn", reading: "(down,new,worn,down)", note: It is open.}
        secondary: (new,worn,new)
        tertiary: {unchecked: It is smudged.}
    counts:
      new: {primary: 2, secondary: 0, tertiary: 1}
    routes:
      worn: {paths: "(new,worn)", circuits: Nil, inner: Nil}
    base: down
    states:
      regenerative: new, worn and down
      available: new, worn
      before_failure: new, worn
      failed: down
      busy: down
      visit: worn
