const links = [...document.querySelectorAll('a[href^="#"]')];

function decoded(text) {
  try { return decodeURIComponent(text); } catch { return text; }
}

// Another program may have escaped more of the address than a browser does, or less.
function named(hash) {
  const name = hash.slice(1), plain = decoded(name);
  return document.getElementById(name) ?? [...document.querySelectorAll("[id]")].find((x) => decoded(x.id) === plain);
}

function unfold(node) {
  for (; node; node = node.parentElement) if (node.tagName === "DETAILS") node.open = true;
}

// A claim that opens moves all that is below it. So Back returns to the link that was followed, and not to a height.
function arrive() {
  const link = links[history.state?.link], target = named(location.hash);
  unfold(link ?? target);
  if (link) {
    link.focus({ preventScroll: true });
    scrollBy(0, link.getBoundingClientRect().top - history.state.top);
  } else if (!history.state) {
    target?.scrollIntoView();
    history.replaceState({}, "");
  }
}
addEventListener("click", (event) => {
  const link = event.target.closest?.('a[href^="#"]');
  if (!link) return;
  history.replaceState({ link: links.indexOf(link), top: link.getBoundingClientRect().top }, "");
  unfold(named(link.hash));
});
addEventListener("hashchange", arrive);
history.replaceState(null, "");
arrive();

const folded = [];
addEventListener("beforeprint", () => {
  folded.push(...document.querySelectorAll("details:not([open])"));
  for (const details of folded) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of folded.splice(0)) details.open = false;
});

const filter = document.querySelector("form");
filter?.addEventListener("submit", (event) => event.preventDefault());
filter?.addEventListener("input", () => {
  const { verdict, stated, words, shown } = filter.elements, rows = [...document.querySelectorAll("tr[data-verdict]")];
  const typed = words.value.trim().replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/\s+/g, " ");
  // Letters are found only from the start of a word, so that "refuted" does not find "unrefuted".
  const sought = new RegExp((/^[a-z]/i.test(typed) ? "(?<![a-z])" : "") + typed, "i");
  for (const row of rows) {
    const { dataset } = row, text = [dataset.verdict, ...[...row.cells].map((cell) => cell.textContent)].join(" ");
    const chosen = ["", dataset.verdict, dataset.kind].includes(verdict.value);
    row.hidden = !chosen || (stated.checked && dataset.group !== "stated") || !sought.test(text);
  }
  shown.value = `${rows.filter((row) => !row.hidden).length} of ${rows.length} shown`;
});
