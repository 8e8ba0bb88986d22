// A download changes no page, so the server leaves its warnings in a cookie.
setInterval(() => {
  const [, texts] = document.cookie.match(/(?:^|; )gearcat-warnings=([^;]+)/) ?? [];
  if (!texts) return;
  document.cookie = "gearcat-warnings=; max-age=0; path=/";
  const notices = JSON.parse(decodeURIComponent(texts)).map((text) =>
    Object.assign(document.createElement("p"), { className: "notice unverified", textContent: `Warning: ${text}` }));
  const place = document.getElementById("warnings");
  place.replaceChildren(...notices);
  place.scrollIntoView({ block: "nearest" });
}, 400);
