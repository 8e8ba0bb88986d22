// Shortcuts of the review. Each stands for a button or link that names its keys.
const form = document.getElementById("decision");
let chosen = form?.querySelector("[value=correct]"); // what Enter in a field means

function firstGap(button) {
  const names = [...(button.dataset.needs?.split(" ") ?? []), "author"];
  return names.map((name) => form.elements[name]).find((field) => !field.value.trim());
}

form?.elements.value.addEventListener("focus", () => (chosen = form.querySelector("[value=correct]")));

form?.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (!button) return;
  chosen = button;
  const gap = firstGap(button);
  if (gap) {
    event.preventDefault();
    gap.focus();
  }
});

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  if (event.target.matches("input")) {
    if (event.key === "Escape") event.target.blur();
    if (event.key === "Enter" && event.target.form === form) {
      event.preventDefault();
      if (!event.repeat) chosen.click();
    }
    return;
  }
  const control = [...document.querySelectorAll("[data-keys]")].find((element) =>
    element.dataset.keys.toLowerCase().split(" ").includes(event.key.toLowerCase()),
  );
  // A key that is held down must not decide items that nobody has seen.
  if (!control || (event.repeat && control.form)) return;
  event.preventDefault();
  if (control.value === "correct") form.elements.value.focus();
  else control.click();
});
