// A double click must not record two quotes.
document.addEventListener("click", (event) => {
  if (event.detail > 1 && event.target.matches("button[name=designation]")) event.preventDefault();
});

// A file dropped anywhere on the duty form, or chosen, fills it.
const drop = document.getElementById("drop");
const hasFiles = (event) => drop && event.dataTransfer.types.includes("Files");

drop?.elements.file.addEventListener("change", () => drop.requestSubmit());
document.addEventListener("dragover", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  drop.classList.add("over");
});
document.addEventListener("dragleave", () => drop?.classList.remove("over"));
document.addEventListener("drop", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  drop.classList.remove("over");
  drop.elements.file.files = event.dataTransfer.files;
  drop.requestSubmit();
});

// The vendors' lists of machines are fetched when they are first needed.
document.getElementById("application")?.addEventListener("focus", async () => {
  const names = await (await fetch("/applications")).json();
  document.getElementById("applications").replaceChildren(...names.map((name) => new Option("", name)));
}, { once: true });
