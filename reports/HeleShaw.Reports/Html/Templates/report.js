
"use strict";

for (const label of document.querySelectorAll(".slider")) {
  const slider = label.querySelector("input");
  const frames = label.closest("figure").querySelectorAll(".frame");
  const show = () => {
    frames.forEach((frame, i) => frame.setAttribute("display", i === slider.valueAsNumber ? "inline" : "none"));
    slider.setAttribute("aria-valuetext", frames[slider.valueAsNumber].textContent);
  };
  slider.addEventListener("input", show);
  label.hidden = false;
  show();
}

const all = selector => [...document.querySelectorAll(selector)];
const search = document.getElementById("search");

// Opens the given folds, and returns what puts them back.
function unfold(folds) {
  const closed = folds.filter(fold => !fold.open);
  closed.forEach(fold => { fold.open = true; });
  return () => closed.forEach(fold => { fold.open = false; });
}

let undoUnfold = () => {};
document.getElementById("unfold")?.addEventListener("change", event => {
  undoUnfold();
  undoUnfold = unfold(event.target.checked ? all("details") : []);
});

// Leaves the checks whose heading or claim has every word.
let undoFilter = () => {};
function filter() {
  const words = search.value.toLowerCase().split(/\s+/).filter(word => word);
  const checks = all(".check");
  for (const check of checks) {
    const text = [...check.querySelectorAll(":scope > summary, :scope > .claim")].map(part => part.textContent).join(" ");
    check.hidden = !words.every(word => text.toLowerCase().includes(word));
  }
  const found = checks.filter(check => !check.hidden);
  const searching = words.length > 0;
  document.body.classList.toggle("searching", searching);
  document.getElementById("matches").textContent = searching ? `${found.length} of ${checks.length} checks match.` : "";
  undoFilter();
  undoFilter = unfold(searching ? all(".part:has(> .check:not([hidden]))") : []);
}
if (search) {
  search.hidden = false;
  search.addEventListener("input", filter);
}

// A link must show its target, even one that is folded or filtered out.
function reveal(hash) {
  const target = document.getElementById(hash.slice(1));
  if (!target) return;
  if (target.closest(".calm")) document.getElementById("failures-only").checked = false;
  if (search.value && !(target.matches(".check") && !target.hidden)) {
    search.value = "";
    filter();
  }
  for (let fold = target.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  target.scrollIntoView();
}
document.addEventListener("click", event => reveal(event.target.closest("a")?.hash ?? ""));
addEventListener("hashchange", () => reveal(location.hash));
reveal(location.hash);

// Paper cannot be unfolded, so it lists every check, with the evidence of those that are open.
let undoPrint = () => {};
addEventListener("beforeprint", () => { undoPrint = unfold(all(".part, .check[open] .more, main > .more, .opening .more")); });
addEventListener("afterprint", () => undoPrint());

document.documentElement.classList.add("scripted");
