// Keeps the parts of a page that are marked `data-live` up to date, from the address that the mark holds.

const INTERVAL = 1500;

async function refresh(regions) {
  const response = await fetch(regions[0].dataset.live);
  if (!response.ok) return;
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  for (const region of regions) {
    const replacement = fresh.getElementById(region.id);
    if (replacement && !replacement.isEqualNode(region)) swap(region, replacement);
  }
}

function swap(region, replacement) {
  const stops = (root) => [...root.querySelectorAll("a, button")];
  const place = stops(region).indexOf(document.activeElement);
  const { id } = document.activeElement;
  region.replaceWith(replacement);
  if (place >= 0) (id ? document.getElementById(id) : stops(replacement)[place])?.focus({ preventScroll: true });
}

// A button that is replaced between press and release gets no click.
let pressed = false;
addEventListener("pointerdown", () => (pressed = true));
for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => (pressed = false));

for (let regions; (regions = document.querySelectorAll("[data-live]")).length; ) {
  await new Promise((resolve) => setTimeout(resolve, INTERVAL));
  // The service may be restarting: the next round tries again.
  if (!document.hidden && !pressed) await refresh(regions).catch(() => {});
}
