// A click on the page fills the box that was chosen last, and moves on to the next.
const slots = [...document.querySelectorAll("#slots select")];
let active = slots[0];

function show() {
  const chosen = new Set(slots.map((slot) => slot.value));
  for (const rect of document.querySelectorAll("rect")) rect.classList.toggle("chosen", chosen.has(rect.dataset.piece));
  for (const slot of slots) slot.classList.toggle("active", slot === active);
}

for (const slot of slots) {
  slot.addEventListener("focus", () => { active = slot; show(); });
  slot.addEventListener("change", show);
}
document.querySelector(".pointing svg").addEventListener("click", (event) => {
  if (!event.target.dataset.piece) return;
  active.value = event.target.dataset.piece;
  active = slots[slots.indexOf(active) + 1] ?? active;
  show();
});
show();
