// Review by keyboard. The form works without this file, at one page load for each decision.

const form = document.getElementById("decide");
const rows = [...form.querySelectorAll(".row")];
const said = document.getElementById("said");
const keysOn = document.getElementById("keys-on");
const box = (row) => row.querySelector("input");
const nameOf = ({ dataset }) => `${dataset.word} ${dataset.base}`;
const ticked = () => rows.filter((row) => box(row).checked);
const undoable = JSON.parse(sessionStorage.getItem("decisions") ?? "[]");

const messages = JSON.parse(form.dataset.messages);
const wording = (name, value) => messages[name].replace("$1", () => value);

let current;
let fading;
// The cursor stays on a last row once it is decided, and the next key must not decide it again.
let justDecided;
// The keys do not wait for the service, but the requests wait for each other, so that they keep their order.
let queue = Promise.resolve();
let unsaved = 0;

function go(row, { focus = true } = {}) {
  if (!row) return;
  current?.classList.remove("current");
  current = row;
  row.classList.add("current");
  // With the rows that follow, since this one may have left the list when the page is loaded again.
  history.replaceState({ cursor: rows.slice(rows.indexOf(row)).map(nameOf) }, "");
  if (!focus) return;
  row.focus({ preventScroll: true });
  row.scrollIntoView({ block: "nearest" });
}

function say(text, failed = false) {
  said.textContent = text;
  said.classList.toggle("failed", failed);
  clearTimeout(fading);
  if (!failed) fading = setTimeout(() => (said.textContent = ""), 3000);
}

async function call(method, path, body) {
  const options = { method, headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(document.body.dataset.root + path, options).catch(() => null);
  const reply = await response?.json().catch(() => null);
  if (response?.status === 401) throw new Error(messages.signIn);
  if (!response?.ok || !reply) throw new Error(reply?.error ?? messages.silent);
  return reply;
}

function enqueue(work) {
  unsaved += 1;
  queue = queue
    .then(work)
    .catch((error) => say(wording("unsaved", error.message), true))
    .finally(() => {
      unsaved -= 1;
      sessionStorage.setItem("decisions", JSON.stringify(undoable.slice(-1000)));
    });
}

function show(items) {
  for (const row of rows) {
    const { word, base } = row.dataset;
    const item = items.find((one) => one.word === word && (one.base ?? "") === base);
    if (!item) continue;
    const right = items.find((one) => one.word === word && one.base && one.review === "accepted");
    const verdict = item.review === "pending" ? "" : messages[item.review_reason || item.review];
    row.dataset.review = item.review;
    row.querySelector(".verdict").textContent = verdict + (right && right.base !== base ? `: ← ${right.base}` : "");
  }
}

function decide(choice) {
  const chosen = ticked().length ? ticked() : [current].filter(Boolean);
  if (!chosen.length) return;
  const [action, reason] = choice.split(" ");
  const base = action === "correct" ? form.elements.base.value : undefined;
  if (base === "") return form.elements.base.focus();
  const items = chosen.map(({ dataset }) => ({ word: dataset.word, base: dataset.base || null }));
  form.reset();
  for (const row of chosen) row.ariaBusy = "true";
  const next = rows[rows.indexOf(chosen.at(-1)) + 1];
  justDecided = next ? undefined : chosen.at(-1);
  go(next ?? justDecided);
  enqueue(async () => {
    try {
      const decided = await call("POST", "/api/reviews", { action, items, reason, base });
      undoable.push(decided.id);
      show(decided.items);
      const outcome = base ? `← ${base}` : messages[{ accept: "accepted", reject: "rejected", reset: "pending" }[action] ?? action];
      const others = new Set(decided.overridden.map((step) => step.overrides || messages.someone));
      if (others.size) say(wording("overrides", [...others].join(", ")), true);
      else say(`${items.length > 1 ? wording("rows", items.length) : items[0].word} · ${outcome}`);
    } finally {
      for (const row of chosen) row.ariaBusy = null;
    }
  });
}

function decideByKey(choice) {
  if (current && !ticked().length) {
    if (current === justDecided) return say(messages.last);
    const { top, bottom } = current.getBoundingClientRect();
    if (bottom <= 0 || top >= innerHeight) {
      go(current);
      return say(wording("offScreen", current.dataset.word));
    }
  }
  decide(choice);
}

function undo() {
  justDecided = undefined;
  enqueue(async () => {
    if (!undoable.length) return say(messages.nothingToUndo);
    const { items } = await call("DELETE", `/api/reviews/${undoable.pop()}`);
    show(items);
    const words = new Set(items.map((item) => item.word));
    go(rows.find((row) => words.has(row.dataset.word)));
    say(wording("undone", words.size > 1 ? wording("rows", words.size) : items[0].word));
  });
}

function tick(some) {
  const checked = !some.every((row) => box(row).checked);
  for (const row of some) box(row).checked = checked;
  say(wording("ticked", ticked().length));
}

const follow = (link) => queue.then(() => link?.click());
function step(by) {
  justDecided = undefined;
  go(rows[rows.indexOf(current) + by]);
}
const keys = {
  j: () => step(1),
  k: () => step(-1),
  x: () => current && tick([current]),
  "*": () => tick(rows),
  b: () => form.elements.base.focus(),
  u: undo,
  o: () => follow(current?.querySelector("a.word")),
  s: () => current?.querySelector("a.source")?.click(),
  n: () => follow(form.querySelector("[rel=next]")),
  "/": () => document.querySelector("[type=search]")?.select(),
  "?": () => document.getElementById("keys").showModal(),
};
for (const button of form.querySelectorAll("[name=action][aria-keyshortcuts]")) {
  keys[button.getAttribute("aria-keyshortcuts")] = () => decideByKey(button.value);
}
document.querySelectorAll(".tabs a").forEach((tab, place) => (keys[place + 1] = () => follow(tab)));
const isList = form.querySelector("[data-start]") !== null;
const keysOnRow = isList ? { ArrowDown: keys.j, ArrowUp: keys.k, Enter: keys.o } : {};

addEventListener("keydown", (event) => {
  const shortcut = event.metaKey || ((event.ctrlKey || event.altKey) && !event.getModifierState("AltGraph"));
  if (shortcut || document.querySelector("dialog[open]")) return;
  if (event.key === "Escape") return go(current);
  // Whoever fills in another form, such as the entry, is not reviewing.
  if (event.target.form && event.target.form !== form) return;
  if (!keysOn.checked || event.target.matches("input:not([type=checkbox]), select, textarea")) return;
  const command = keys[event.key] ?? (event.target === current && keysOnRow[event.key]);
  if (!command) return;
  event.preventDefault();
  // A key that is held down may move, and nothing else.
  if (!event.repeat || command === keys.j || command === keys.k) command();
});
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
form.addEventListener("submit", (event) => {
  event.preventDefault();
  decide(event.submitter.value);
});
form.addEventListener("focusin", (event) => go(event.target.closest(".row"), { focus: false }));
document.getElementById("undo").addEventListener("click", undo);
document.getElementById("help").addEventListener("click", keys["?"]);
keysOn.checked = localStorage.getItem("keys") !== "false";
keysOn.addEventListener("change", () => localStorage.setItem("keys", keysOn.checked));

document.documentElement.classList.add("scripted");
const remembered = history.state?.cursor?.map((name) => rows.find((row) => nameOf(row) === name)).find(Boolean);
go(remembered ?? rows[0], { focus: false });
if (isList && remembered) {
  history.scrollRestoration = "manual";
  go(remembered);
} else if (isList) current?.focus({ preventScroll: true });
