const sheet = document.getElementById("sheet");
const svg = sheet.querySelector("svg");
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const LEAST_DRAG_PX = 12;

// Changes go to the server one after another, and the parts of the page that each alters are swapped.
let pending = Promise.resolve();
let waiting = 0;

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.id === "save" && waiting) {
    event.preventDefault();
    pending.then(() => document.getElementById("error").hidden && form.submit());
  }
  if (!form.matches("[data-change]")) return;
  event.preventDefault();
  const body = new URLSearchParams(new FormData(form, event.submitter));
  const address = form.getAttribute("action");
  document.body.ariaBusy = String(++waiting > 0);
  pending = pending
    .then(() => fetch(address, { method: "POST", body }))
    .then((response) => response.text())
    .then((text) => swap(new DOMParser().parseFromString(text, "text/html")))
    .catch(() => complain("The workbench does not answer. Nothing was changed."))
    .finally(() => (document.body.ariaBusy = String(--waiting > 0)));
});

function swap(answer) {
  if (!answer.getElementById("answers")) return complain((answer.querySelector("main p") ?? answer.body).textContent);
  const focused = document.activeElement.id;
  const opened = all("details.table[open]").map((details) => details.id);
  for (const part of all("[data-swap]")) part.replaceWith(answer.getElementById(part.id));
  for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
  document.getElementById(focused)?.focus({ preventScroll: true });
  prepare();
}

function complain(text) {
  Object.assign(document.getElementById("error"), { textContent: text, hidden: false });
}

function prepare() {
  all("form.meaning").forEach(offerUnits);
  pickFor(document.querySelector(".question"));
}

// Only the units that suit the meaning. Says whether the form is complete.
function offerUnits(form) {
  const { meaning, unit } = form.elements;
  const quantity = meaning.selectedOptions[0].dataset.quantity;
  for (const option of unit.options) option.hidden = option.dataset.quantity !== quantity;
  const suitable = [...unit.options].filter((option) => !option.hidden);
  if (quantity && unit.selectedOptions[0].hidden) unit.value = suitable.length === 1 ? suitable[0].value : "";
  unit.hidden = !quantity;
  unit.ariaInvalid = String(Boolean(quantity) && !unit.value);
  return !quantity || Boolean(unit.value);
}

document.addEventListener("change", ({ target: { form } }) => {
  if (!form) return;
  if (form.matches(".meaning") ? offerUnits(form) : form.matches("#pages, [id^=role-]")) form.requestSubmit();
});

// One form at a time takes a click on the page: the first question, or the one that was used last.
function pickFor(form) {
  for (const other of all("[data-pick]")) other.classList.toggle("picking", other === form);
  sheet.dataset.picking = form?.dataset.pick ?? "";
}

for (const kind of ["focusin", "click"]) {
  document.getElementById("panel").addEventListener(kind, ({ target }) => {
    const form = target.closest("[data-pick]");
    if (form) pickFor(form);
    const fields = target.closest("form.meaning")?.elements;
    if (fields) highlight(fields.table.value, fields.column.value);
  });
}

function highlight(table, column) {
  for (const one of all("[data-column]")) {
    one.classList.toggle("chosen", one.dataset.table === table && one.dataset.column === column);
  }
  const isChosen = ({ elements }) => elements.table.value === table && elements.column.value === column;
  for (const form of all("form.meaning")) form.classList.toggle("chosen", isChosen(form));
}

sheet.addEventListener("click", ({ target }) => {
  const form = document.querySelector(".picking");
  const { like } = target.dataset;
  const { table, column } = target.closest("[data-column]")?.dataset ?? {};
  if (like && form?.dataset.pick === "text") {
    form.elements.like.value = like;
    form.requestSubmit();
  } else if (column) {
    highlight(table, column);
    if (form?.dataset.pick === "column") return answerWith(form, table, column);
    const chosen = document.querySelector("form.chosen");
    chosen.closest("details").open = true;
    chosen.scrollIntoView({ block: "center" });
    chosen.elements.meaning.focus();
  }
});

// The column may be of another table than gearcat asked about. A unit that its header prints needs no second click.
function answerWith(form, table, column) {
  const { table: tableField, column: list } = form.elements;
  const chosen = document.querySelector("form.chosen");
  if (tableField.value !== table) list.replaceChildren(new Option(chosen.querySelector("b").textContent, column));
  [tableField.value, list.value] = [table, column];
  const units = all(".units button", form);
  const printed = units.find((button) => button.value === chosen.elements.unit.value);
  if (printed || !units.length) return form.requestSubmit(printed);
  form.scrollIntoView({ block: "nearest" });
}

// The view of the page, and marking a table on it.
if (svg) {
  const turned = document.getElementById("turned");
  const dragged = document.getElementById("dragged");
  const { width, height } = svg.viewBox.baseVal;
  const onPage = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(turned.getScreenCTM().inverse());
  let [zoom, turns, start] = [100, 0, null];

  const boxTo = (event) => {
    if (!start || Math.hypot(event.clientX - start.x, event.clientY - start.y) < LEAST_DRAG_PX) return null;
    const [one, other] = [start.point, onPage(event)];
    return [Math.min(one.x, other.x), Math.min(one.y, other.y), Math.max(one.x, other.x), Math.max(one.y, other.y)];
  };
  const draw = (box) => {
    const [x, y, right, bottom] = box ?? [0, 0, 0, 0];
    for (const pair of Object.entries({ x, y, width: right - x, height: bottom - y })) dragged.setAttribute(...pair);
  };
  svg.addEventListener("pointerdown", (event) => {
    if (event.button === 0) start = { x: event.clientX, y: event.clientY, point: onPage(event) };
  });
  svg.addEventListener("dragstart", (event) => event.preventDefault());
  document.addEventListener("pointermove", (event) => draw(boxTo(event)));
  document.addEventListener("pointercancel", () => draw((start = null)));
  document.addEventListener("pointerup", (event) => {
    const box = boxTo(event);
    draw((start = null));
    if (!box) return;
    const swallow = (click) => click.stopPropagation(); // a drag ends with a click, which picks nothing
    document.addEventListener("click", swallow, true);
    setTimeout(() => document.removeEventListener("click", swallow, true));
    const form = document.getElementById("mark");
    form.elements.box.value = box.join(" ");
    form.requestSubmit();
  });

  for (const button of all("[data-zoom]")) {
    button.addEventListener("click", () => {
      zoom = Math.min(400, Math.max(35, zoom * button.dataset.zoom));
      svg.style.width = `${zoom}%`;
    });
  }
  document.getElementById("rotate").addEventListener("click", () => {
    turns = (turns + 1) % 4;
    const shift = [[0, 0], [height, 0], [width, height], [0, width]][turns];
    svg.setAttribute("viewBox", turns % 2 ? `0 0 ${height} ${width}` : `0 0 ${width} ${height}`);
    turned.setAttribute("transform", `translate(${shift}) rotate(${90 * turns})`);
  });
}

prepare();
const firstTable = document.querySelector(".question, details[open] form")?.elements.table.value;
const frame = all("[data-frame]").find((one) => one.dataset.frame === firstTable)?.getBoundingClientRect();
const shown = sheet.getBoundingClientRect();
if (frame && frame.bottom > shown.bottom) {
  sheet.scrollTop = Math.min(frame.bottom - shown.bottom + 40, frame.top - shown.top - shown.height / 4);
}
