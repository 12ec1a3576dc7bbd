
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

// A link must show its target, even one that is folded or filtered out.
function reveal(hash) {
  const target = document.getElementById(hash.slice(1));
  if (!target) return;
  if (target.closest(".calm")) document.getElementById("failures-only").checked = false;
  if (target.matches("details")) target.open = true;
}
document.addEventListener("click", event => reveal(event.target.closest("a")?.hash ?? ""));
addEventListener("hashchange", () => reveal(location.hash));
reveal(location.hash);

// Paper cannot be unfolded.
let folded = [];
addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll("details:not([open])")];
  folded.forEach(details => { details.open = true; });
});
addEventListener("afterprint", () => folded.forEach(details => { details.open = false; }));
