// The form stays while its files are sent and read, so that after an error they are still chosen.
const form = document.querySelector("form.upload");
const upload = form.querySelector("button");
const progress = document.getElementById("progress");
const parsed = (text) => new DOMParser().parseFromString(text, "text/html");
const POLL_MS = 700;
let cancel = null;

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const request = new XMLHttpRequest();
  upload.disabled = true;
  form.elements.catalog.ariaInvalid = null;
  progress.replaceChildren(document.getElementById("sending").content.cloneNode(true));
  const bar = progress.querySelector("progress");
  cancel = () => request.abort();
  request.upload.onprogress = ({ loaded, total }) => (bar.value = loaded / total);
  request.upload.onload = () => {
    // The reading may have begun, and only its own address can cancel it.
    cancel = () => request.addEventListener("load", () => cancel());
  };
  request.onload = () => follow(request.responseURL, parsed(request.responseText));
  request.onabort = () => fail("The upload was cancelled.");
  request.onerror = () => fail("The files could not be sent. They may be too large, or the workbench has stopped.");
  request.open("POST", form.action);
  request.send(new FormData(form));
});

progress.addEventListener("submit", (event) => {
  event.preventDefault();
  cancel();
});

function follow(address, page) {
  const part = page.querySelector("[data-state]");
  if (!part) return fail((page.querySelector("[role=alert], main p") ?? page.body).textContent);
  const { state, field } = part.dataset;
  const teach = part.querySelector("#teach");
  if (teach || state === "done") return location.assign(teach?.getAttribute("href") ?? address);
  const shown = progress.querySelector("[data-state]");
  if (state !== "failed" && shown?.dataset.state === state) {
    shown.querySelector("pre").replaceWith(part.querySelector("pre")); // the button keeps its focus
  } else {
    progress.replaceChildren(part);
  }
  if (state === "failed") {
    upload.disabled = false;
    if (field) Object.assign(form.elements[field], { ariaInvalid: "true" }).focus();
    return;
  }
  cancel = () => fetch(progress.querySelector("form").action, { method: "POST" });
  setTimeout(async () => {
    try {
      follow(address, parsed(await (await fetch(address)).text()));
    } catch {
      fail("The workbench does not answer.");
    }
  }, POLL_MS);
}

function fail(text) {
  const notice = Object.assign(document.createElement("p"), { className: "notice fail", textContent: text });
  notice.setAttribute("role", "alert");
  progress.replaceChildren(notice);
  upload.disabled = false;
}

// Coming back, the browser may show the page as it was left.
window.addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
