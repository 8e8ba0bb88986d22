// A file dropped anywhere on the duty form, or chosen, fills it.
const drop = document.getElementById("drop");
const hasFiles = (event) => event.dataTransfer.types.includes("Files");

drop.elements.file.addEventListener("change", () => drop.requestSubmit());
document.addEventListener("dragover", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  drop.classList.add("over");
});
document.addEventListener("dragleave", () => drop.classList.remove("over"));
document.addEventListener("drop", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  drop.classList.remove("over");
  drop.elements.file.files = event.dataTransfer.files;
  drop.requestSubmit();
});
