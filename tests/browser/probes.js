// What the tests measure inside a page. Each probe returns a list of faults.
(() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const excerpt = (element) => (element.dataset.tex ?? element.textContent).trim().slice(0, 150);

  // The colour that shows when CSS colours are painted one over another, on white.
  const canvas = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  function luminance(colours) {
    for (canvas.fillStyle of ["white", ...colours]) canvas.fillRect(0, 0, 1, 1);
    const [r, g, b] = [...canvas.getImageData(0, 0, 1, 1).data].map((byte) =>
      byte <= 10 ? byte / 3294.6 : ((byte / 255 + 0.055) / 1.055) ** 2.4,
    );
    return 0.2126 * r + 0.7152 * g + 0.0722 * b;
  }
  const backdrop = (element) =>
    element ? [...backdrop(element.parentElement), getComputedStyle(element).backgroundColor] : [];

  return {
    // Wait for the formulas, and open every drop-down so that its contents are measured too.
    async prepare() {
      await window.MathJax?.startup?.promise;
      for (const item of window.MathJax?.startup?.document?.math ?? []) {
        item.typesetRoot.dataset.tex = item.math;
      }
      for (const details of all("article details")) details.open = true;
      const still = "<style>* { transition: none !important }</style>"; // or it is caught midway
      document.head.insertAdjacentHTML("beforeend", still);
      await document.fonts.ready;
    },

    untypeset() {
      const faults = all("article .math").filter((math) => !math.querySelector("mjx-container"));
      const broken = 'mjx-merror, mjx-container mjx-mtext[style*="red"]'; // red: an unknown macro
      faults.push(...all(broken).map((error) => error.closest("mjx-container")));
      const prose = document.querySelector("article")?.cloneNode(true);
      for (const code of prose?.querySelectorAll("pre, code, script, style, mjx-container") ?? []) {
        code.remove();
      }
      const raw = prose?.textContent.match(/\$\$|\$[^\s$][^$\n]*\$|\\[([]|\\[a-zA-Z]+[{_]/g);
      return [...faults.map(excerpt), ...(raw ?? [])];
    },

    wideFormulas: () =>
      all("article mjx-container[display]")
        .map((formula) => [formula, formula.querySelector("mjx-math").scrollWidth])
        .filter(([formula, width]) => width > formula.closest(".math").clientWidth + 1)
        .map(([formula, width]) => `${width} px: ${excerpt(formula)}`),

    wideTables: () =>
      all("article table")
        .filter((table) => table.scrollWidth > table.parentElement.clientWidth + 1)
        .map((table) => `${table.scrollWidth} px: ${excerpt(table)}`),

    // Whatever passes the edge of the screen, unless it can be scrolled to within the column.
    overflowing() {
      const edge = document.documentElement.clientWidth + 1;
      const beyond = (element) => {
        if (element.getBoundingClientRect().right > edge) return [excerpt(element)];
        const style = getComputedStyle(element);
        const scrolls = /auto|scroll/.test(style.overflowX) && !element.matches("article, section");
        const closed = scrolls || element.matches("mjx-assistive-mml, svg");
        return closed ? [] : [...element.children].flatMap(beyond);
      };
      const { scrollWidth } = document.documentElement;
      return [...(scrollWidth > edge ? [`${scrollWidth} px`] : []), ...all("article").flatMap(beyond)];
    },

    // Text under WCAG's contrast of 4.5 to 1.
    faint: (selector) =>
      all(selector).flatMap((element) => {
        const behind = backdrop(element);
        const pair = [luminance(behind), luminance([...behind, getComputedStyle(element).color])];
        const contrast = (Math.max(...pair) + 0.05) / (Math.min(...pair) + 0.05);
        return contrast < 4.5 ? [`${excerpt(element)}: ${contrast.toFixed(2)}`] : [];
      }),

    // Pictures have dark ink, so they need a light ground, unchanged colours and a description.
    illegible: () =>
      all("article img:not(.toggler)")
        .filter((image) => {
          const dark = luminance(backdrop(image)) < 0.8;
          const recoloured = /invert|contrast/.test(getComputedStyle(image).filter);
          return dark || recoloured || !image.naturalWidth || !/\s/.test(image.alt);
        })
        .map((image) => image.getAttribute("src")),
  };
})();
