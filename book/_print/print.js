// Lay the one-page book out for printing: a title page, contents, and nothing wider than the paper.

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function frontMatter(article) {
  const contents = element("ol", "");
  const starts = article.querySelectorAll("[id^='document-']");
  for (const start of starts) {
    const heading = start.nextElementSibling?.querySelector("h1, h2");
    if (!heading) continue;
    heading.parentElement.classList.add("chapter");
    heading.prepend(start); // left before the page break, it could make an empty page
    const link = element("a", "", heading.textContent.replace(/#$/, ""));
    link.href = `#${start.id}`;
    contents.append(element("li", "", link));
  }
  article.querySelector("section").classList.add("chapter");
  article.prepend(
    element("div", "title-page", document.title),
    element("nav", "listing", element("h1", "", "Contents"), contents),
  );
}

function shrinkToFit(article) {
  for (const wide of article.querySelectorAll("table, div.math mjx-math")) {
    const box = wide.closest("div.math") ?? wide.parentElement;
    const ratio = box.clientWidth / wide.getBoundingClientRect().width;
    if (ratio < 1) wide.style.zoom = 0.98 * ratio;
  }
}

addEventListener("load", async () => {
  const article = document.querySelector(".bd-article");
  document.body.prepend(article);
  for (const folded of article.querySelectorAll("details")) folded.open = true;
  frontMatter(article);
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;
  shrinkToFit(article);
});
