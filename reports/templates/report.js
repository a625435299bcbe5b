function reveal() {
  const target = document.getElementById(location.hash.slice(1));
  for (let node = target; node; node = node.parentElement) if (node.tagName === "DETAILS") node.open = true;
  target?.scrollIntoView();
}
addEventListener("hashchange", reveal);
reveal();

const filter = document.getElementById("part:filter");
filter?.addEventListener("submit", (event) => event.preventDefault());
filter?.addEventListener("input", () => {
  const verdict = filter.elements.verdict.value, words = filter.elements.words.value.trim().toLowerCase();
  for (const row of document.querySelectorAll("tr[data-verdict]")) {
    const derived = filter.elements.stated.checked && row.dataset.group !== "stated";
    row.hidden = derived || (verdict && row.dataset.verdict !== verdict) || !row.textContent.toLowerCase().includes(words);
  }
});
